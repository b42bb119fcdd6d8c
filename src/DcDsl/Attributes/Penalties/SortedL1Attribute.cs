namespace DcDsl;

/// <summary>λ·Σ wᵢ·|z|₍ᵢ₎, with the largest |z| first.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class SortedL1Attribute : TermPenaltyAttribute
{
    /// <summary>The weights w: at least 0 and non-increasing. Those past the end are 0.</summary>
    public required double[] Weights { get; set; }

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
