namespace DcDsl;

/// <summary>λ·Σ max(z, 0).</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class HingeAttribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
