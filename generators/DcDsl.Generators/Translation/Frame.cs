using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>What is known at one point of one method. A branch works on a copy.</summary>
/// <param name="Path">The condition for being here, given that no earlier return or pending jump was taken.</param>
/// <param name="Guard">The conditions on the way here that are the same for every row.</param>
/// <param name="Types">What the type parameters stand for.</param>
/// <param name="Self">In a member of a struct of numbers, <c>this</c>.</param>
internal sealed record Frame(Node Path, Node Guard, TypeArguments Types, Node? Self = null)
{
    // The breaks and continues that have not reached their labels, in order. Branches share the list.
    private readonly List<(ILabelSymbol Label, Node Condition, Frame State)> _jumps = [];

    public Dictionary<ISymbol, Node> Values { get; private init; } = new(SymbolEqualityComparer.Default);

    /// <summary>The method's returns so far, in order. Branches share the list.</summary>
    public List<(Node Condition, Node Value)> Returns { get; } = [];

    /// <summary>Whether every row that came this way has returned or jumped.</summary>
    public bool HasLeft { get; private set; }

    public Frame Branch(Graph graph, Node condition) => Copy() with
    {
        Path = graph.Make(Op.And, Path, condition),
        Guard = graph.Make(Op.And, Guard, FixedPart(graph, condition)),
    };

    /// <summary>The state after an <c>if</c> whose branches ended in these two.</summary>
    public Frame Join(Graph graph, Node condition, Frame whenTrue, Frame otherwise) =>
        whenTrue.HasLeft || otherwise.HasLeft
            ? (whenTrue.HasLeft ? otherwise : whenTrue) with { Path = Path }
            : otherwise.Merge(graph, condition, whenTrue) with { Path = Path, Guard = Guard };

    public void Return(Graph graph, Node value)
    {
        Returns.Add((Leaving(graph, label: null), value));
        HasLeft = true;
    }

    public void Jump(Graph graph, ILabelSymbol label)
    {
        _jumps.Add((label, Leaving(graph, label), Copy()));
        HasLeft = true;
    }

    /// <summary>The state at a label, which <paramref name="path"/> leads to with or without a jump.</summary>
    public Frame Land(Graph graph, ILabelSymbol label, Node path)
    {
        Frame state = this;
        for (int i = _jumps.Count - 1; i >= 0; i--)
        {
            if (_jumps[i] is var (goal, condition, arrival) && goal.Is(label))
            {
                _jumps.RemoveAt(i);
                state = state.HasLeft ? arrival : state.Merge(graph, condition, arrival);
            }
        }

        return state with { Path = path };
    }

    // What a condition implies for all rows alike: `table != null && z > 0` needs a table.
    private static Node FixedPart(Graph graph, Node condition) => condition switch
    {
        { Varies: false } => condition,
        { Op: Op.And } => graph.Make(Op.And, FixedPart(graph, condition[0]), FixedPart(graph, condition[1])),
        { Op: Op.Not } when condition[0] is { Op: Op.Or } either =>
            FixedPart(graph, graph.Make(Op.And, graph.Make(Op.Not, either[0]), graph.Make(Op.Not, either[1]))),
        _ => graph.Constant(true),
    };

    private Frame Copy() => this with { Values = new(Values, SymbolEqualityComparer.Default) };

    // Earlier returns, and earlier jumps to the same label, win by their order. Other jumps must be ruled out.
    private Node Leaving(Graph graph, ILabelSymbol? label) => _jumps
        .Where(jump => !jump.Label.Is(label))
        .Aggregate(Path, (path, jump) => graph.Make(Op.And, path, graph.Make(Op.Not, jump.Condition)));

    // A variable that only one side has is read only by rows from that side, or the method would not compile.
    private Frame Merge(Graph graph, Node condition, Frame whenTrue)
    {
        foreach (KeyValuePair<ISymbol, Node> variable in whenTrue.Values)
        {
            Values[variable.Key] = Values.TryGetValue(variable.Key, out Node? other)
                ? graph.Choose(condition, variable.Value, other)
                : variable.Value;
        }

        return Guard == whenTrue.Guard ? this : this with { Guard = graph.Make(Op.Or, Guard, whenTrue.Guard) };
    }
}
