namespace DcDsl;

/// <summary>
/// A differentiable map S of your own, for <c>[CustomMap]</c>. Solves on several threads call it concurrently.
/// </summary>
public abstract class SmoothMap
{
    /// <summary>Sets the shape.</summary>
    /// <param name="rows">The length of S(x).</param>
    /// <param name="columns">The length of x.</param>
    protected SmoothMap(int rows, int columns)
    {
        Rows = Require.AtLeast(rows, 1);
        Columns = Require.AtLeast(columns, 1);
    }

    /// <summary>The length of S(x).</summary>
    public int Rows { get; }

    /// <summary>The length of x.</summary>
    public int Columns { get; }

    /// <summary>Overwrites <paramref name="result"/> with S(x).</summary>
    public abstract void Evaluate(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Overwrites <paramref name="result"/> with DS(x)ᵀ·weights.</summary>
    public abstract void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result);
}
