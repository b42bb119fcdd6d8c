namespace DcDsl;

/// <summary>The smoothly clipped absolute deviation: λ|z| up to |z| = λ, and level from |z| = aλ.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class ScadAttribute : TermPenaltyAttribute
{
    /// <summary>a, above 2.</summary>
    public double A { get; set; } = 3.7;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
