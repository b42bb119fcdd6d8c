namespace DcDsl;

/// <summary>λ·Σ min(max(z, 0), β).</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class CappedHingeAttribute : TermPenaltyAttribute
{
    /// <summary>The cap β, above 0.</summary>
    public double Beta { get; set; } = 1;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
