using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>What is known at one point of one method. A branch works on a copy.</summary>
/// <param name="Path">The condition for being here, given that no earlier return was taken.</param>
/// <param name="Guard">The conditions on the way here that are the same for every row.</param>
/// <param name="Types">What the type parameters stand for.</param>
internal sealed record Frame(Node Path, Node Guard, TypeArguments Types)
{
    public Dictionary<ISymbol, Node> Values { get; private init; } = new(SymbolEqualityComparer.Default);

    /// <summary>The method's returns so far, in order. Branches share the list.</summary>
    public List<(Node Condition, Node Value)> Returns { get; } = [];

    public bool HasReturned { get; set; }

    public Frame Branch(Graph graph, Node condition) => this with
    {
        Values = new(Values, SymbolEqualityComparer.Default),
        Path = graph.Make(Op.And, Path, condition),
        Guard = condition.Varies ? Guard : graph.Make(Op.And, Guard, condition),
    };

    /// <summary>The state after an <c>if</c> whose branches ended in these two.</summary>
    public Frame Join(Graph graph, Node condition, Frame whenTrue, Frame otherwise)
    {
        if (whenTrue.HasReturned || otherwise.HasReturned)
        {
            return (whenTrue.HasReturned ? otherwise : whenTrue) with { Path = Path };
        }

        foreach (KeyValuePair<ISymbol, Node> variable in whenTrue.Values)
        {
            if (otherwise.Values.TryGetValue(variable.Key, out Node? other))
            {
                Values[variable.Key] = graph.Choose(condition, variable.Value, other);
            }
        }

        return this;
    }
}
