namespace DcDsl;

/// <summary>λ·Σ (c²/2)·log(1 + z²/c²).</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class CauchyAttribute : TermPenaltyAttribute
{
    /// <summary>The scale c, above 0.</summary>
    public double Scale { get; set; } = 1;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
