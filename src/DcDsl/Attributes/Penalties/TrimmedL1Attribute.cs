namespace DcDsl;

/// <summary>λ times the sum of all but the K largest |z|.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class TrimmedL1Attribute : TermPenaltyAttribute
{
    /// <summary>How many rows to leave out: at least 0, and fewer than there are.</summary>
    public int K { get; set; }

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
