using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>The members of <see cref="Math"/> and <see cref="double"/> that a formula may call.</summary>
internal static class KnownFunctions
{
    private const double Log10OfE = 0.4342944819032518;
    private const double Log2OfE = 1.4426950408889634;

    private static readonly Op[] Direct =
    [
        Op.Abs, Op.Atan, Op.Atan2, Op.CopySign, Op.Cos, Op.Cosh, Op.Exp, Op.ExpM1, Op.Floor, Op.Log, Op.LogP1,
        Op.Max, Op.Min, Op.Pow, Op.Sign, Op.Sin, Op.Sinh, Op.Sqrt, Op.Tan, Op.Tanh,
    ];

    private static readonly Dictionary<string, Func<Graph, Node[], Node>> Table = Build();

    public static string Names => string.Join(", ", Table.Keys.OrderBy(name => name, StringComparer.Ordinal));

    /// <summary>The call as a node, or null if the method is not a known one.</summary>
    public static Node? Apply(Graph graph, IMethodSymbol method, Node[] arguments)
    {
        INamedTypeSymbol owner = method.ContainingType;
        bool known = (owner.IsDouble() || (owner.Name == "Math" && owner.IsIn("System")))
            && method.DeclaringSyntaxReferences.IsEmpty
            && method.Parameters.All(parameter => parameter.Type.IsDouble() || parameter.Type.IsInt());
        return known && Table.TryGetValue(method.Name, out var apply) ? apply(graph, arguments) : null;
    }

    private static Dictionary<string, Func<Graph, Node[], Node>> Build()
    {
        var table = Direct.ToDictionary(
            op => op.ToString(), op => new Func<Graph, Node[], Node>((graph, x) => graph.Make(op, x)));
        table["Log"] = (graph, x) =>
            x.Length == 1 ? Log(graph, x[0]) : graph.Make(Op.Divide, Log(graph, x[0]), Log(graph, x[1]));
        table["Log10"] = (graph, x) => graph.Multiply(Log(graph, x[0]), graph.Constant(Log10OfE));
        table["Log2"] = (graph, x) => graph.Multiply(Log(graph, x[0]), graph.Constant(Log2OfE));
        table["Ceiling"] = (graph, x) => graph.Negate(graph.Make(Op.Floor, graph.Negate(x[0])));
        table["Clamp"] = (graph, x) => graph.Make(Op.Min, graph.Make(Op.Max, x[0], x[1]), x[2]);
        table["IsNaN"] = (graph, x) => graph.Make(Op.Not, graph.Make(Op.Equal, x[0], x[0]));
        return table;
    }

    private static Node Log(Graph graph, Node value) => graph.Make(Op.Log, value);
}
