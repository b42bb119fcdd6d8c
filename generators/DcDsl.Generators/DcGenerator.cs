using DcDsl.Generators.Penalties;
using DcDsl.Generators.Problems;
using Microsoft.CodeAnalysis;
using Microsoft.CodeAnalysis.CSharp.Syntax;

namespace DcDsl.Generators;

/// <summary>Writes the solver of each <c>[DcProblem]</c> and the SIMD code of each <c>[DcPenalty]</c>.</summary>
[Generator(LanguageNames.CSharp)]
public sealed class DcGenerator : IIncrementalGenerator
{
    /// <inheritdoc/>
    public void Initialize(IncrementalGeneratorInitializationContext context)
    {
        context.RegisterSourceOutput(
            Models(context, "DcProblem", ProblemReader.Read),
            (output, problem) => output.AddSource(problem.Type.FileName, ProblemWriter.Write(problem)));
        context.RegisterSourceOutput(
            Models(context, "DcPenalty", LiftedPenaltyReader.Read),
            (output, penalty) => output.AddSource(penalty.Type.FileName, LiftedPenaltyWriter.Write(penalty)));
        foreach (string map in MapReader.Attributes)
        {
            context.RegisterSourceOutput(
                context.SyntaxProvider
                    .ForAttributeWithMetadataName($"DcDsl.{map}Attribute", (_, _) => true, (found, _) => Stray(found))
                    .Where(diagnostic => diagnostic is not null),
                (output, diagnostic) => output.ReportDiagnostic(diagnostic!));
        }
    }

    // Diagnostics hold syntax trees, so they part from the models here: a model is cached for as long as it is equal.
    private static IncrementalValuesProvider<TModel> Models<TModel>(
        IncrementalGeneratorInitializationContext context, string attribute, Func<Target, TModel?> read)
        where TModel : class
    {
        var readings = context.SyntaxProvider.ForAttributeWithMetadataName(
            $"DcDsl.{attribute}Attribute",
            (node, _) => node is TypeDeclarationSyntax,
            (found, cancellation) =>
            {
                List<Diagnostic> diagnostics = [];
                TModel? model = IsFirstUse(found, attribute) && found.TargetSymbol is INamedTypeSymbol type
                    ? read(new(type, found.SemanticModel.Compilation, diagnostics, cancellation))
                    : null;
                return (
                    Model: diagnostics.HasErrors() ? null : model,
                    Diagnostics: new EquatableArray<Diagnostic>(diagnostics.Distinct()));
            });
        context.RegisterSourceOutput(
            readings.SelectMany((reading, _) => reading.Diagnostics),
            (output, diagnostic) => output.ReportDiagnostic(diagnostic));
        return readings
            .Where(reading => reading.Model is not null)
            .Select((reading, _) => reading.Model!)
            .WithTrackingName(attribute);
    }

    private static Diagnostic? Stray(GeneratorAttributeSyntaxContext found) =>
        (found.TargetSymbol as INamedTypeSymbol ?? found.TargetSymbol.ContainingType) is { } owner
        && !owner.GetAttributes().Any(data => data.Name() == "DcProblem")
            ? Rules.NotAProblem.At(found.Attributes[0].Where(), found.Attributes[0].Name(), owner.Name)
            : null;

    // The compiler reports an attribute that is repeated on another part of the type.
    private static bool IsFirstUse(GeneratorAttributeSyntaxContext found, string attribute) =>
        found.TargetSymbol.GetAttributes().FirstOrDefault(data => data.Name() == attribute) == found.Attributes[0];
}
