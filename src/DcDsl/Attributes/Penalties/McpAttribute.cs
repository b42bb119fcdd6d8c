namespace DcDsl;

/// <summary>The minimax concave penalty: λ|z| − z²/(2β) up to |z| = βλ, and level from there.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class McpAttribute : TermPenaltyAttribute
{
    /// <summary>β, above 0.</summary>
    public double Beta { get; set; } = 3;

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
