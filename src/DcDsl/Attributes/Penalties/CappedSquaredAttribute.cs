namespace DcDsl;

/// <summary>λ·Σ min(|z|, β)²/2.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class CappedSquaredAttribute : TermPenaltyAttribute
{
    /// <summary>The cap β, above 0.</summary>
    public double Beta { get; set; } = 1;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
