namespace DcDsl;

/// <summary>The entries of Ax. The constructor takes A, a <see cref="LinearOperator"/>.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, Inherited = false)]
public sealed class LinearMapAttribute : TermMapAttribute
{
    /// <summary>Adds an intercept to every row. It is the last unknown, and other terms do not see it.</summary>
    public bool Intercept { get; set; }
}
