using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>The members of <c>System.Numerics.Complex</c> that a formula may use.</summary>
internal static class ComplexMembers
{
    // An instance comes first among the operands, and a real operand has been made complex.
    private static readonly Dictionary<string, Func<ComplexNode[], Node>> Table = new()
    {
        ["op_Implicit"] = z => z[0].Group,
        ["op_UnaryPlus"] = z => z[0].Group,
        ["op_Equality"] = z => z[0].EqualTo(z[1]),
        ["op_Inequality"] = z => z[0].Graph.Make(Op.Not, z[0].EqualTo(z[1])),
        ["get_Real"] = z => z[0].Real,
        ["get_Imaginary"] = z => z[0].Imaginary,
        ["get_Phase"] = z => z[0].Phase,
        ["Abs"] = z => z[0].Magnitude,
        ["Add"] = z => (z[0] + z[1]).Group,
        ["Subtract"] = z => (z[0] - z[1]).Group,
        ["Multiply"] = z => (z[0] * z[1]).Group,
        ["Divide"] = z => (z[0] / z[1]).Group,
        ["Negate"] = z => (-z[0]).Group,
        ["Conjugate"] = z => z[0].Conjugate.Group,
        ["Reciprocal"] = z => z[0].Pow(z[0].Of(-1)).Group,
        ["FromPolarCoordinates"] = z => ComplexNode.Polar(z[0].Graph, z[0].Real, z[1].Real).Group,
        ["Exp"] = z => z[0].Exp().Group,
        ["Log"] = z => (z.Length == 1 ? z[0].Log() : z[0].Log() / z[1].Log()).Group,
        ["Log10"] = z => (z[0].Log() * z[0].Of(KnownFunctions.Log10OfE)).Group,
        ["Sqrt"] = z => z[0].Sqrt().Group,
        ["Pow"] = z => z[0].Pow(z[1]).Group,
        ["Sin"] = z => z[0].Sin().Group,
        ["Cos"] = z => z[0].Cos().Group,
        ["Tan"] = z => z[0].Tan().Group,
        ["Sinh"] = z => z[0].Sinh().Group,
        ["Cosh"] = z => z[0].Cosh().Group,
        ["Tanh"] = z => z[0].Tanh().Group,
    };

    private static readonly Dictionary<string, string> Synonyms = new()
    {
        ["op_Addition"] = "Add",
        ["op_Subtraction"] = "Subtract",
        ["op_Multiply"] = "Multiply",
        ["op_Division"] = "Divide",
        ["op_UnaryNegation"] = "Negate",
        ["get_Magnitude"] = "Abs",
    };

    public static string Names => string.Join(
        ", ", Table.Keys.Where(name => char.IsUpper(name[0])).OrderBy(name => name, StringComparer.Ordinal));

    /// <summary>What makes the node of a call, or null if the method is not a known one.</summary>
    public static Func<Graph, Node[], Node>? Find(IMethodSymbol method) =>
        method.ContainingType.IsComplex()
        && method.Parameters.All(one => one.Type.IsComplex() || one.Type.IsDouble() || one.Type.IsInt())
        && Table.TryGetValue(Synonyms.TryGetValue(method.Name, out string? name) ? name : method.Name, out var apply)
            ? (graph, operands) => Array.Find(operands, operand => operand.Op == Op.Invalid)
                ?? apply([.. operands.Select(operand => Lift(graph, operand))])
            : null;

    /// <summary>The value of a static field, or null if it is not a known one.</summary>
    public static Node? Constant(Graph graph, ISymbol member) =>
        member.ContainingType.IsComplex() && member.Name is "Zero" or "One" or "ImaginaryOne"
            ? graph.Make(
                Op.Group,
                graph.Constant(member.Name == "One" ? 1 : 0),
                graph.Constant(member.Name == "ImaginaryOne" ? 1 : 0))
            : null;

    private static ComplexNode Lift(Graph graph, Node value) =>
        graph.PartsOf(value) is { } parts ? new(graph, parts[0], parts[1]) : new(graph, value, graph.Constant(0));
}
