namespace DcDsl;

/// <summary>λ·Σ|z|.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class L1Attribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
