using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>The generated products with the Jacobian J of a block formula, which skip its zeros.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public interface IBlockProducts
{
    /// <summary>The components of a residual.</summary>
    static abstract int Width { get; }

    /// <summary>
    /// For each component and then each field of the blocks: 0 where the derivative is always 0, and otherwise ±k if
    /// it is ± the k-th of a tile, counted from 1.
    /// </summary>
    static abstract ReadOnlySpan<int> Pattern { get; }

    /// <summary>Whether <see cref="WriteGram"/> was generated. For very large blocks it is not.</summary>
    static virtual bool HasGram => false;

    /// <summary>Writes each row's Jᵀ·diag(vector)·J, over rows of one batch.</summary>
    static virtual void WriteGram<TV>(BlockRows blocks, Column vector, Column result, RowRange range)
        where TV : unmanaged, ILanes<TV> => throw new NotSupportedException();

    /// <summary>result = J·vector, over some rows.</summary>
    static abstract void Image<TV>(BlockRows blocks, Column vector, Column result, RowRange range)
        where TV : unmanaged, ILanes<TV>;

    /// <summary>result += Jᵀ·vector, over some rows.</summary>
    static abstract void AddTranspose<TV>(BlockRows blocks, Column vector, Column result, RowRange range)
        where TV : unmanaged, ILanes<TV>;

    /// <summary>Adds the diagonal of Jᵀ·diag(vector)·J, over some rows.</summary>
    static abstract void AddSquares<TV>(BlockRows blocks, Column vector, Column result, RowRange range)
        where TV : unmanaged, ILanes<TV>;
}
