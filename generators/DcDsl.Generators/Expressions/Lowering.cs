namespace DcDsl.Generators.Expressions;

/// <summary>
/// Trades rounding for speed, after differentiation. What becomes of a node does not depend on who uses it, so a value
/// has the same bits whether or not its derivative is computed beside it.
/// </summary>
internal static class Lowering
{
    /// <summary>Fuses multiply-adds and, if asked, turns division by a fixed number into multiplication.</summary>
    public static Node[] Lower(Graph graph, IReadOnlyList<Node> roots, bool reciprocals)
    {
        Dictionary<Node, Node> lowered = [];
        foreach (Node node in Node.InOrder(roots, node => node.Varies))
        {
            lowered[node] = node.Varies && node.Op != Op.Input
                ? Rewrite(graph, node.Op, [.. node.Operands.Select(operand => lowered[operand])], reciprocals)
                : node;
        }

        return [.. roots.Select(root => lowered[root])];
    }

    private static Node Rewrite(Graph graph, Op op, Node[] x, bool reciprocals) => op switch
    {
        Op.Divide when !x[1].Varies && (reciprocals || IsPowerOfTwo(x[1])) =>
            graph.Multiply(x[0], graph.Reciprocal(x[1])),
        Op.Add when IsProduct(x[1]) => graph.Make(Op.MultiplyAdd, x[1][0], x[1][1], x[0]),
        Op.Add when IsProduct(x[0]) => graph.Make(Op.MultiplyAdd, x[0][0], x[0][1], x[1]),

        // A difference of two products stays as it is: a·a − b·b must be 0, not a rounding error, where a = b.
        Op.Subtract when IsProduct(x[0]) && x[1].Op != Op.Multiply =>
            graph.Make(Op.MultiplyAdd, x[0][0], x[0][1], graph.Negate(x[1])),
        Op.Subtract when IsProduct(x[1]) && x[0].Op != Op.Multiply => x[1][0].Varies
            ? graph.Make(Op.MultiplyAdd, x[1][0], graph.Negate(x[1][1]), x[0])
            : graph.Make(Op.MultiplyAdd, graph.Negate(x[1][0]), x[1][1], x[0]),
        _ => graph.Make(op, x),
    };

    private static bool IsProduct(Node node) => node is { Op: Op.Multiply, Varies: true };

    private static bool IsPowerOfTwo(Node node) =>
        node.IsConstant && BitConverter.DoubleToInt64Bits(node.Value) << 12 == 0;
}
