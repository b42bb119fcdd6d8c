namespace DcDsl;

/// <summary>λ times the sum of the K largest |z|.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class LargestL1Attribute : TermPenaltyAttribute
{
    /// <summary>How many rows count.</summary>
    public int K { get; set; } = 1;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
