namespace DcDsl;

/// <summary>S(x) = Ax − b. The constructor takes A and b.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AffineMapAttribute : TermMapAttribute
{
    /// <summary>Adds an intercept to every row. It is the last unknown, and other terms do not see it.</summary>
    public bool Intercept { get; set; }
}
