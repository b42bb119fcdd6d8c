using Microsoft.CodeAnalysis;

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

    public void Report(DiagnosticDescriptor rule, Location location, params object[] arguments) =>
        Diagnostics.Add(rule.At(location, arguments));

    public bool CanAccess(ISymbol symbol) => Compilation.IsSymbolAccessibleWithin(symbol, Type);
}
