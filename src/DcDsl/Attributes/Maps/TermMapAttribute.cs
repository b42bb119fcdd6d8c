namespace DcDsl;

/// <summary>
/// Starts a term, and says what its formula is applied to. On the class, the formula is the identity unless the map has
/// its own.
/// </summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public abstract class TermMapAttribute : Attribute
{
    private protected TermMapAttribute()
    {
    }

    /// <summary>The factor of the whole term, at least 0.</summary>
    public double Weight { get; set; } = 1;
}
