namespace DcDsl;

/// <summary>
/// A linear map. Derive from it to give one without a matrix; solves on several threads call it concurrently.
/// </summary>
public abstract class LinearOperator
{
    /// <summary>Sets the shape.</summary>
    /// <param name="rows">The length of Ax.</param>
    /// <param name="columns">The length of x.</param>
    protected LinearOperator(int rows, int columns)
    {
        Rows = Require.AtLeast(rows, 1);
        Columns = Require.AtLeast(columns, 1);
    }

    /// <summary>The length of Ax.</summary>
    public int Rows { get; }

    /// <summary>The length of x.</summary>
    public int Columns { get; }

    /// <summary>Overwrites <paramref name="result"/> with Ax.</summary>
    public abstract void Apply(ReadOnlySpan<double> x, Span<double> result);

    /// <summary>Overwrites <paramref name="result"/> with Aᵀy.</summary>
    public abstract void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result);
}
