using System.Globalization;

namespace DcDsl.Generators.Expressions;

/// <summary>Makes nodes, shares equal ones, and simplifies in ways that change no result.</summary>
internal sealed class Graph
{
    public const int LargestExpandedPower = 8;

    private readonly Dictionary<string, Node> _nodes = [];
    private readonly Dictionary<Node, (Node Base, double Exponent)> _powers = [];
    private readonly Dictionary<Node, (Node Argument, Node Slope)> _slopes = [];
    private readonly Dictionary<Node, IReadOnlyList<Node>?> _parts = [];

    public int Count => _nodes.Count;

    public Node Invalid => Intern("invalid", id => new(id, Op.Invalid, []) { Varies = true });

    public Node Constant(double value) => Intern(
        KeyOf(value), id => new(id, Op.Constant, []) { Value = value });

    public Node Constant(bool value) => Intern(
        value ? "true" : "false", id => new(id, Op.Constant, []) { Value = value ? 1 : 0, Type = Node.Mask });

    public Node Input(string name, bool varies, bool active) => Intern(
        "input " + name, id => new(id, Op.Input, []) { Text = name, Varies = varies, Active = active });

    public Node Quoted(string format, string type, Node[] operands) => Intern(
        $"{Key(Op.Quoted, operands)} {type} {format}",
        id => new(id, Op.Quoted, operands) { Text = format, Type = type });

    public Node Make(Op op, params Node[] operands) =>
        ConstantFolding.Fold(this, op, operands) ?? Simplify(op, operands)
        ?? Array.Find(operands, operand => operand.Op == Op.Invalid) ?? Intern(
            Key(op, operands),
            id => new(id, op, operands)
            {
                Type = op switch
                {
                    >= Op.Less and <= Op.Not => Node.Mask,
                    Op.Group => Node.Group,
                    Op.Choose => operands[2].Type == Node.Group ? Node.Group : operands[1].Type,
                    _ => Node.Number,
                },
                Varies = operands.Any(operand => operand.Varies),
                Active = operands.Any(operand => operand.Active),
                MayBeInfinite = op switch
                {
                    Op.Exp or Op.ExpM1 or Op.Log or Op.LogP1 or Op.Pow or Op.Sinh or Op.Cosh => true,
                    Op.Atanh or Op.Erfcx or Op.LogGamma or Op.Digamma => true,
                    (>= Op.Less and <= Op.Not) or Op.Sin or Op.Cos or Op.Tanh or Op.Atan or Op.Sign => false,
                    Op.Asin or Op.Acos or Op.Erf or Op.Erfc => false,
                    _ => operands.Any(operand => operand.MayBeInfinite) || (op == Op.Divide && operands[1].Varies),
                },
            });

    public Node Add(Node left, Node right) => Make(Op.Add, left, right);

    public Node Subtract(Node left, Node right) => Make(Op.Subtract, left, right);

    public Node Multiply(Node left, Node right) => Make(Op.Multiply, left, right);

    public Node Negate(Node value) => Make(Op.Negate, value);

    public Node Reciprocal(Node value) => Make(Op.Divide, Constant(1), value);

    public Node Choose(Node condition, Node whenTrue, Node otherwise) =>
        Make(Op.Choose, condition, whenTrue, otherwise);

    /// <summary>Says that quoted code has the same parts as a group.</summary>
    public void Open(Node quoted, Node group) => _parts[quoted] = group.Operands;

    /// <summary>The parts of a group or of a choice between groups, or null if their number is not known.</summary>
    public IReadOnlyList<Node>? PartsOf(Node node)
    {
        if (node.Op == Op.Group)
        {
            return node.Operands;
        }

        return _parts.TryGetValue(node, out IReadOnlyList<Node>? parts) ? parts : _parts[node] =
            node.Op == Op.Choose && PartsOf(node[1]) is { } a && PartsOf(node[2]) is { } b && a.Count == b.Count
                ? [.. a.Zip(b, (whenTrue, otherwise) => Choose(node[0], whenTrue, otherwise))]
                : null;
    }

    /// <summary>The power that a node stands for. x^1.5 has a slope at 0, and x·√x gives NaN there.</summary>
    public (Node Base, double Exponent)? AsPower(Node node) => _powers.TryGetValue(node, out var power) ? power : null;

    /// <summary>Says that a node depends on the unknowns only through another, and with what slope.</summary>
    public Node WithSlope(Node node, Node argument, Node slope)
    {
        _slopes[node] = (argument, slope);
        return node;
    }

    /// <summary>The slope that was stated for a node, if any.</summary>
    public (Node Argument, Node Slope)? SlopeOf(Node node) => _slopes.TryGetValue(node, out var slope) ? slope : null;

    // Every NaN is one node, and 0 and −0 are two.
    private static string KeyOf(double value) => double.IsNaN(value)
        ? "NaN"
        : BitConverter.DoubleToInt64Bits(value).ToString(CultureInfo.InvariantCulture);

    private static string Key(Op op, Node[] operands)
    {
        IEnumerable<int> ids = operands.Select(operand => operand.Id);
        return $"{op} {string.Join(" ", op is Op.Add or Op.Multiply ? ids.OrderBy(id => id) : ids)}";
    }

    private Node Intern(string key, Func<int, Node> create)
    {
        if (!_nodes.TryGetValue(key, out Node? node))
        {
            _nodes.Add(key, node = create(_nodes.Count));
        }

        return node;
    }

    private Node? Simplify(Op op, Node[] x) => op switch
    {
        Op.Multiply when x[0].Is(1) => x[1],
        Op.Multiply or Op.Divide when x[1].Is(1) => x[0],
        Op.Multiply when x[0].Is(-1) => Negate(x[1]),
        Op.Multiply when x[1].Is(-1) => Negate(x[0]),
        Op.Add or Op.Subtract when x[1].Op == Op.Negate => Make(op == Op.Add ? Op.Subtract : Op.Add, x[0], x[1][0]),
        Op.Negate or Op.Not when x[0].Op == op => x[0][0],
        Op.And or Op.Or when x[0].IsConstant => x[0].Is(1) == (op == Op.And) ? x[1] : x[0],
        Op.And or Op.Or when x[1].IsConstant => Make(op, x[1], x[0]),
        Op.Choose when x[0].IsConstant => x[0].Is(1) ? x[1] : x[2],
        Op.Choose when x[1] == x[2] => x[1],
        Op.Choose when x[0].Op == Op.Not => Choose(x[0][0], x[2], x[1]),
        Op.Pow when x[1].IsConstant => Expand(x[0], x[1].Value),
        _ => null,
    };

    // Small whole and half powers become products and a square root.
    private Node? Expand(Node value, double exponent)
    {
        double size = Math.Abs(exponent);
        if (!(size <= LargestExpandedPower) || 2 * size != Math.Floor(2 * size))
        {
            return null;
        }

        Node power = size == Math.Floor(size) ? Constant(1) : Make(Op.Sqrt, value);
        Node square = value;
        for (int bits = (int)size; bits > 0; bits >>= 1)
        {
            power = (bits & 1) == 0 ? power : Multiply(power, square);
            square = Multiply(square, square);
        }

        power = exponent < 0 ? Reciprocal(power) : power;
        if (size > 1)
        {
            _powers[power] = (value, exponent);
        }

        return power;
    }
}
