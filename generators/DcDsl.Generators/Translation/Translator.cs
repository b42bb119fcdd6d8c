using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>Runs a scalar method on symbols instead of numbers, and so turns it into a graph.</summary>
/// <param name="target">The type that is being read.</param>
/// <param name="graph">Receives the nodes.</param>
/// <param name="quoter">For a penalty, takes the code that does not depend on z. Null for a formula.</param>
internal sealed partial class Translator(Target target, Graph graph, Quoter? quoter = null)
{
    private readonly List<(IMethodSymbol Method, TypeArguments Types)> _calls = [];
    private readonly HashSet<Location> _refused = [];
    private Frame _frame = new(graph.Constant(true), graph.Constant(true), new(target.Compilation));
    private int _depth;
    private int _steps;

    /// <summary>The method's result, or null after reporting every reason why there is none.</summary>
    public Node? Translate(IMethodSymbol method, IReadOnlyList<Node> arguments)
    {
        try
        {
            Node result = Attempt(() => Call(method, _frame.Types.Inside(method), null, arguments, method.Where()));
            return _refused.Count == 0 ? result : null;
        }
        catch (LimitException limit)
        {
            string cure = quoter is null ? Advice.SmallerFormula : Advice.SmallerPenalty;
            target.Report(Rules.TooLarge, _calls[0].Method.Where(), _calls[0].Method.Name, limit.Message, cure);
            return null;
        }
    }

    // One step of the walk. What is refused gives a value that silences the errors which would follow from it.
    private Node Attempt(Func<Node> step)
    {
        target.Cancellation.ThrowIfCancellationRequested();
        bool counts = _calls.Count > 0;
        if (counts && ++_depth > Limits.Depth)
        {
            throw new LimitException($"{Literals.Of(Limits.Depth)} levels of nesting");
        }

        if (counts && ++_steps > Limits.Steps)
        {
            throw new LimitException($"{Literals.Of(Limits.Steps)} steps, with calls and loops written out");
        }

        try
        {
            return step();
        }
        catch (RefusalException refusal)
        {
            Report(refusal);
            return graph.Invalid;
        }
        finally
        {
            _depth -= counts ? 1 : 0;
        }
    }

    private void Attempt(Action step) => Attempt(() =>
    {
        step();
        return graph.Constant(true);
    });

    // A loop or a helper meets the same code many times.
    private void Report(RefusalException refusal)
    {
        if (refusal.Diagnostic is { } diagnostic && _refused.Add(diagnostic.Location))
        {
            target.Diagnostics.Add(diagnostic);
        }
    }

    // Only what the operation added to its operands is looked at: their own kinks have had their warning.
    private Node WarnOfKink(IOperation source, Node result, params Node[] operands)
    {
        int newest = operands.Max(operand => operand.Id);
        if (quoter is null
            && Node.InOrder([result], node => node.Id > newest).Exists(node => node.Id > newest && node.IsKink))
        {
            target.Report(Rules.NotSmooth, source.Syntax.GetLocation(), Excerpts.Short(source.Syntax));
        }

        return result;
    }

    private sealed class LimitException(string limit) : Exception(limit);
}
