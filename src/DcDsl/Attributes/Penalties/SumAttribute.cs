namespace DcDsl;

/// <summary>λ·Σ z: the plain sum of a formula.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class SumAttribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
