namespace DcDsl;

/// <summary>λ·Σ of z²/2 up to |z| = δ, and of δ·(|z| − δ/2) from there.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class HuberAttribute : TermPenaltyAttribute
{
    /// <summary>δ, above 0.</summary>
    public double Delta { get; set; } = 1;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
