namespace DcDsl;

/// <summary>
/// λ times half the Poisson deviance, for a formula whose value is the mean count. The constructor takes the
/// <c>counts</c> after the formula's own columns. They may be 0, and so may the mean.
/// </summary>
[AttributeUsage(AttributeTargets.Method, Inherited = false)]
public sealed class PoissonAttribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
