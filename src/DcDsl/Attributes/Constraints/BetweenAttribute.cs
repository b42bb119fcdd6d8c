namespace DcDsl;

/// <summary>The constraint low ≤ z ≤ high, in every row.</summary>
/// <param name="low">The least value, or −∞.</param>
/// <param name="high">The greatest, or ∞.</param>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class BetweenAttribute(double low, double high) : TermPenaltyAttribute
{
    /// <summary>The least value.</summary>
    public double Low => low;

    /// <summary>The greatest.</summary>
    public double High => high;
}
