namespace DcDsl;

/// <summary>λ·Σ max(−τz, (1 − τ)z), where z is the fit minus the target.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class QuantileAttribute : TermPenaltyAttribute
{
    /// <summary>The level τ, above 0 and below 1.</summary>
    public double Level { get; set; } = 0.5;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
