namespace DcDsl;

/// <summary>λ·Σ log(1 + exp z).</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class LogisticAttribute : TermPenaltyAttribute
{
    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
