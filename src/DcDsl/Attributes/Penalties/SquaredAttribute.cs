namespace DcDsl;

/// <summary>λ·Σ z²/2.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class SquaredAttribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
