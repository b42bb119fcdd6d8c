namespace DcDsl;

/// <summary>A formula of all the unknowns, which it takes as a span, and of one row of data.</summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class CurveMapAttribute : TermMapAttribute
{
    /// <summary>The number of unknowns, from 1 to 64.</summary>
    public int Parameters { get; set; }
}
