using DcDsl.Generators.Expressions;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators.Translation;

/// <summary>Runs a scalar method on symbols instead of numbers, and so turns it into a graph.</summary>
/// <param name="target">The type that is being read.</param>
/// <param name="graph">Receives the nodes.</param>
/// <param name="quoter">For a penalty, takes the code that does not depend on z. Null for a formula.</param>
internal sealed partial class Translator(Target target, Graph graph, Quoter? quoter = null)
{
    private readonly List<(IMethodSymbol Method, TypeArguments Types)> _calls = [];
    private Frame _frame = new(graph.Constant(true), graph.Constant(true), new(target.Compilation));
    private int _depth;
    private int _steps;

    /// <summary>The method's result, or null after reporting why there is none.</summary>
    public Node? Translate(IMethodSymbol method, IReadOnlyList<Node> arguments)
    {
        try
        {
            return Call(method, _frame.Types.Inside(method), arguments, method.Where());
        }
        catch (RefusalException refusal)
        {
            target.Diagnostics.Add(refusal.Diagnostic);
            return null;
        }
    }

    private Node Call(IMethodSymbol method, TypeArguments types, IReadOnlyList<Node> arguments, Location site)
    {
        method = method.OriginalDefinition.PartialImplementationPart ?? method.OriginalDefinition;
        if (_calls.Exists(call => call.Method.Is(method) && call.Types.Match(types)))
        {
            throw new RefusalException(Rules.Recursive.At(site, method.Name));
        }

        IOperation body = BodyOf(method) ?? throw new RefusalException(Rules.Unsupported.At(
            site, method.Name, $"call a method whose body is in this project, or one of {KnownFunctions.Names}"));
        Frame caller = _frame;
        _frame = new(graph.Constant(true), caller.Guard, types);
        foreach (IParameterSymbol parameter in method.Parameters)
        {
            _frame.Values[parameter] = arguments[parameter.Ordinal];
        }

        _calls.Add((method, types));
        Execute(body);
        _calls.RemoveAt(_calls.Count - 1);
        if (!_frame.HasReturned)
        {
            throw new RefusalException(Rules.Unsupported.At(site, method.Name, "return a value on every path"));
        }

        List<(Node Condition, Node Value)> returns = _frame.Returns;
        _frame = caller;
        Node result = returns[returns.Count - 1].Value;
        for (int i = returns.Count - 2; i >= 0; i--)
        {
            result = graph.Choose(returns[i].Condition, returns[i].Value, result);
        }

        return result;
    }

    private IBlockOperation? BodyOf(IMethodSymbol method)
    {
        SyntaxNode? syntax = method.DeclaringSyntaxReferences.FirstOrDefault()?.GetSyntax(target.Cancellation);
        if (syntax is null || !target.Compilation.ContainsSyntaxTree(syntax.SyntaxTree))
        {
            return null;
        }

        return target.ModelOf(syntax.SyntaxTree).GetOperation(syntax, target.Cancellation) switch
        {
            IMethodBodyOperation body => body.BlockBody ?? body.ExpressionBody,
            ILocalFunctionOperation function => function.Body,
            _ => null,
        };
    }

    private void Enter()
    {
        target.Cancellation.ThrowIfCancellationRequested();
        string? limit = ++_depth > Limits.Depth ? $"{Literals.Of(Limits.Depth)} levels of nesting"
            : ++_steps > Limits.Steps ? $"{Literals.Of(Limits.Steps)} steps, with calls and loops written out"
            : null;
        if (limit is not null)
        {
            throw new RefusalException(Rules.TooLarge.At(_calls[0].Method.Where(), _calls[0].Method.Name, limit));
        }
    }
}
