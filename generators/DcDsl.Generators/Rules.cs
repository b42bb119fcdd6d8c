using Microsoft.CodeAnalysis;

namespace DcDsl.Generators;

/// <summary>Every diagnostic. Each message holds its cure, and each rule has an entry in docs/diagnostics.md.</summary>
internal static class Rules
{
    public static readonly DiagnosticDescriptor NotPartial = Rule(
        "DC0001", "The type must be partial", "'{0}' {1}, so that generated code can be added to it");

    public static readonly DiagnosticDescriptor ProblemShape = Rule(
        "DC0002", "The type cannot be a problem", "'{0}' cannot be a problem: {1}");

    public static readonly DiagnosticDescriptor NoMap = Rule(
        "DC0003", "No map", "'{0}' has no map: add one such as [LinearMap], [IdentityMap] or [IntensityMap]");

    public static readonly DiagnosticDescriptor NoPenalty = Rule(
        "DC0004", "No penalty", "'{0}' has no penalty: add one such as [L1], [Squared] or [Penalty<T>]");

    public static readonly DiagnosticDescriptor Conflict = Rule(
        "DC0005", "Attributes conflict", "[{0}] does not fit here: {1}");

    public static readonly DiagnosticDescriptor OutOfRange = Rule(
        "DC0006", "A value is out of range", "{0} of [{1}] must be {2}");

    public static readonly DiagnosticDescriptor SmoothingTooLarge = Rule(
        "DC0007",
        "The initial smoothing is too large",
        "InitialSmoothing must be at most 1/(2η) = {0} for the penalty of '{1}': lower it, or leave it out");

    public static readonly DiagnosticDescriptor TermSignature = Rule(
        "DC0008", "The method cannot be a term", "'{0}' cannot be a term: {1}");

    public static readonly DiagnosticDescriptor PenaltyParameter = Rule(
        "DC0009", "The type parameter cannot be a penalty", "'{0}' cannot be a penalty: {1}");

    public static readonly DiagnosticDescriptor PenaltyArguments = Rule(
        "DC0010",
        "No constructor takes these arguments",
        "No accessible constructor of '{0}' takes ({1}): match one, or give no arguments and set the term's Penalty");

    public static readonly DiagnosticDescriptor CannotSubtract = Rule(
        "DC0011",
        "The penalty cannot be subtracted",
        "'{0}' is itself a difference and cannot be subtracted: subtract a convex or weakly convex penalty");

    public static readonly DiagnosticDescriptor PenaltyShape = Rule(
        "DC0012", "The type cannot be a [DcPenalty]", "'{0}' cannot be a [DcPenalty]: {1}");

    public static readonly DiagnosticDescriptor NotLifted = Rule(
        "DC0013",
        "The penalty runs without SIMD",
        "'{0}' runs one number at a time: make it partial and add [DcPenalty] to get SIMD code",
        DiagnosticSeverity.Info);

    public static readonly DiagnosticDescriptor NotAProblem = Rule(
        "DC0014",
        "The class is not marked as a problem",
        "[{0}] has no effect: add [DcProblem] to '{1}'",
        DiagnosticSeverity.Warning);

    public static readonly DiagnosticDescriptor Unsupported = Rule(
        "DC0101", "The code cannot be turned into SIMD code", "'{0}' cannot be turned into SIMD code: {1}");

    public static readonly DiagnosticDescriptor TooLarge = Rule(
        "DC0102", "The formula is too large", "'{0}' is past the limit of {1}: {2}");

    public static readonly DiagnosticDescriptor Recursive = Rule(
        "DC0103", "The formula is recursive", "'{0}' calls itself: write it out, or use a loop with constant bounds");

    public static readonly DiagnosticDescriptor NotSmooth = Rule(
        "DC0104",
        "The formula is not smooth",
        "'{0}' may put a kink or a jump in the formula, which must be smooth in the unknowns: move it to the penalty, "
            + "as in [L1] of z for Abs(z), or if the pieces join smoothly use '#pragma warning disable DC0104'",
        DiagnosticSeverity.Warning);

    public static readonly DiagnosticDescriptor IgnoresUnknowns = Rule(
        "DC0105",
        "The formula ignores the unknowns",
        "'{0}' does not depend on its first parameter, which stands for the unknowns, so the term is a constant: "
            + "use that parameter, and put the row data after it",
        DiagnosticSeverity.Warning);

    // Released programs have this form, and a warning would break those that are built with warnings as errors.
    public static readonly DiagnosticDescriptor NotAMean = Rule(
        "DC0106",
        "The formula gives a residual, not a mean count",
        "'{0}' ends by taking '{1}' away, but {2}: use [Poisson], return the mean alone, and pass the counts to the "
            + "constructor",
        DiagnosticSeverity.Info);

    public static Diagnostic At(this DiagnosticDescriptor rule, Location location, params object[] arguments) =>
        Diagnostic.Create(rule, location, arguments);

    public static bool HasErrors(this List<Diagnostic> diagnostics) =>
        diagnostics.Exists(diagnostic => diagnostic.Severity == DiagnosticSeverity.Error);

    private static DiagnosticDescriptor Rule(
        string id, string title, string message, DiagnosticSeverity severity = DiagnosticSeverity.Error) =>
        new(id, title, message, "DcDsl", severity, isEnabledByDefault: true);
}
