using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>C#'s binary operators as nodes, by the type of their operands. Null where one is not supported.</summary>
internal static class Operators
{
    public static Node? Real(Graph graph, BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        BinaryOperatorKind.Add => graph.Add(a, b),
        BinaryOperatorKind.Subtract => graph.Subtract(a, b),
        BinaryOperatorKind.Multiply => graph.Multiply(a, b),
        BinaryOperatorKind.Divide => graph.Make(Op.Divide, a, b),
        BinaryOperatorKind.Remainder => graph.Make(Op.Remainder, a, b),
        BinaryOperatorKind.LessThan => graph.Make(Op.Less, a, b),
        BinaryOperatorKind.LessThanOrEqual => graph.Make(Op.LessOrEqual, a, b),
        BinaryOperatorKind.GreaterThan => graph.Make(Op.Less, b, a),
        BinaryOperatorKind.GreaterThanOrEqual => graph.Make(Op.LessOrEqual, b, a),
        BinaryOperatorKind.Equals => graph.Make(Op.Equal, a, b),
        BinaryOperatorKind.NotEquals => graph.Make(Op.Not, graph.Make(Op.Equal, a, b)),
        _ => null,
    };

    public static Node? Logical(Graph graph, BinaryOperatorKind kind, Node a, Node b) => kind switch
    {
        BinaryOperatorKind.And => graph.Make(Op.And, a, b),
        BinaryOperatorKind.Or => graph.Make(Op.Or, a, b),
        BinaryOperatorKind.ExclusiveOr or BinaryOperatorKind.NotEquals => graph.Make(Op.Xor, a, b),
        BinaryOperatorKind.Equals => graph.Make(Op.Not, graph.Make(Op.Xor, a, b)),
        _ => null,
    };

    public static Node IsNaN(Graph graph, Node value) => graph.Make(Op.Not, graph.Make(Op.Equal, value, value));

    public static Node Truncate(Graph graph, Node value) =>
        graph.Make(Op.CopySign, graph.Make(Op.Floor, graph.Make(Op.Abs, value)), value);
}
