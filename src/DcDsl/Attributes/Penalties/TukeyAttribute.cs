namespace DcDsl;

/// <summary>λ·Σ (c²/6)·(1 − (1 − z²/c²)³), flat past |z| = c.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class TukeyAttribute : TermPenaltyAttribute
{
    /// <summary>The scale c, above 0.</summary>
    public double Scale { get; set; } = Tukey.UsualScale;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
