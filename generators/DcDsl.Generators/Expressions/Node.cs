namespace DcDsl.Generators.Expressions;

/// <summary>One value of a formula. Equal expressions are one node, and operands have smaller ids.</summary>
internal sealed class Node(int id, Op op, Node[] operands)
{
    public const string Number = "double";
    public const string Mask = "bool";
    public const string Group = "group";

    public int Id => id;

    public Op Op => op;

    public IReadOnlyList<Node> Operands => operands;

    /// <summary>The C# type. An int is held as a double.</summary>
    public string Type { get; init; } = Number;

    /// <summary>The value of a constant; 1 and 0 for true and false.</summary>
    public double Value { get; init; }

    /// <summary>The name of an input, or quoted code as a format string over the operands.</summary>
    public string Text { get; init; } = "";

    /// <summary>Whether it differs from row to row. If not, it is worked out before the loop.</summary>
    public bool Varies { get; init; }

    /// <summary>Whether it depends on the unknowns.</summary>
    public bool Active { get; init; }

    /// <summary>Whether ordinary inputs can make it infinite.</summary>
    public bool MayBeInfinite { get; init; }

    public bool IsConstant => op == Op.Constant;

    /// <summary>Whether this step can put a kink or a jump in a function of the unknowns.</summary>
    public bool IsKink => Active && op is Op.Less or Op.LessOrEqual or Op.Equal or Op.Min or Op.Max or Op.Abs
        or Op.Sign or Op.Floor or Op.CopySign or Op.Remainder;

    public Node this[int index] => operands[index];

    /// <summary>The roots and all that they need, operands first, as far down as the test allows.</summary>
    public static List<Node> InOrder(IEnumerable<Node> roots, Func<Node, bool>? descend = null)
    {
        HashSet<Node> seen = [];
        Stack<Node> pending = new(roots);
        while (pending.Count > 0)
        {
            Node node = pending.Pop();
            if (seen.Add(node) && (descend is null || descend(node)))
            {
                foreach (Node operand in node.Operands)
                {
                    pending.Push(operand);
                }
            }
        }

        return [.. seen.OrderBy(node => node.Id)];
    }

    public bool Is(double value) => IsConstant && Value == value;
}
