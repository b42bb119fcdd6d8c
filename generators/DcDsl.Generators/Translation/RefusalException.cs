using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Translation;

/// <summary>Ends a translation at the first thing that it cannot translate.</summary>
internal sealed class RefusalException(Diagnostic diagnostic) : Exception
{
    public Diagnostic Diagnostic => diagnostic;

    public static RefusalException Unsupported(IOperation operation, string advice) =>
        new(Rules.Unsupported.At(operation.Syntax.GetLocation(), Excerpts.Short(operation.Syntax), advice));
}
