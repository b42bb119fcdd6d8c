using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.Operations;

namespace DcDsl.Generators;

/// <summary>The annotated type that is being read, and the diagnostics found so far.</summary>
internal sealed record Target(
    INamedTypeSymbol Type, Compilation Compilation, List<Diagnostic> Diagnostics, CancellationToken Cancellation)
{
    private readonly Dictionary<SyntaxTree, SemanticModel> _models = [];

    /// <summary>Models are kept, so that a method is bound once however often it is called.</summary>
    public SemanticModel ModelOf(SyntaxTree tree) => _models.TryGetValue(tree, out SemanticModel? model)
        ? model
        : _models[tree] = Compilation.GetSemanticModel(tree);

    /// <summary>Where a symbol is declared, if that is in this project.</summary>
    public SyntaxNode? SyntaxOf(ISymbol symbol) =>
        symbol.DeclaringSyntaxReferences.FirstOrDefault() is { } reference
        && Compilation.ContainsSyntaxTree(reference.SyntaxTree)
            ? reference.GetSyntax(Cancellation)
            : null;

    public IBlockOperation? BodyOf(IMethodSymbol method) => SyntaxOf(method.Implementation()) is not { } syntax
        ? null
        : ModelOf(syntax.SyntaxTree).GetOperation(syntax, Cancellation) switch
        {
            IMethodBodyOperation body => body.BlockBody ?? body.ExpressionBody,
            ILocalFunctionOperation function => function.Body,
            var getter => getter as IBlockOperation,
        };

    public void Report(DiagnosticDescriptor rule, Location location, params object[] arguments) =>
        Diagnostics.Add(rule.At(location, arguments));

    public bool CanAccess(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Type);
}
