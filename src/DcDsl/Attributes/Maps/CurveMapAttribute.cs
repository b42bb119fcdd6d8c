namespace DcDsl;

/// <summary>
/// A formula of all the unknowns, which it takes as a span or a struct of doubles, and of one row of data. With no row
/// data it has one row.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class CurveMapAttribute : TermMapAttribute
{
    /// <summary>The number of unknowns, from 1 to 64. A struct needs none: x is its fields, in order.</summary>
    public int Parameters { get; set; }
}
