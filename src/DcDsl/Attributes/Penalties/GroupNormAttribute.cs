namespace DcDsl;

/// <summary>λ times the sum of the Euclidean norms of groups of rows.</summary>
[AttributeUsage(AttributeTargets.Class | AttributeTargets.Method, AllowMultiple = true, Inherited = false)]
public sealed class GroupNormAttribute : TermPenaltyAttribute
{
    /// <summary>The number of rows in a group.</summary>
    public required int Size { get; set; }

    /// <summary>Whether a group takes one row from each of <see cref="Size"/> blocks, not neighbours.</summary>
    public bool Strided { get; set; }

    /// <summary>λ, at least 0.</summary>
    public double Lambda { get; set; } = 1;
}
