namespace DcDsl.Generators.Translation;

/// <summary>The sizes past which a formula is refused. docs/language.md states them.</summary>
internal static class Limits
{
    /// <summary>Expressions, statements and calls inside one another.</summary>
    public const int Depth = 200;

    /// <summary>Expressions and statements, with calls and loops written out.</summary>
    public const int Steps = 10_000;

    /// <summary>Distinct operations in the formula and all its derivatives.</summary>
    public const int Operations = 20_000;

    public const int CurveParameters = 64;

    public const int DifferenceOrder = 16;
}
