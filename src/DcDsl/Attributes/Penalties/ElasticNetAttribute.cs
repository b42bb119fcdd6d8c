namespace DcDsl;

/// <summary>λ·Σ (ratio·|z| + (1 − ratio)·z²/2).</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ElasticNetAttribute : TermPenaltyAttribute
{
    /// <summary>The share of λ that goes to |z|, from 0 to 1.</summary>
    public double Ratio { get; set; } = 0.5;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
