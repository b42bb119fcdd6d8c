using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// A dense upper triangle, stored by rows, in which some unknowns are eliminated. What is left goes to its parent.
/// </summary>
internal struct Front
{
    /// <summary>Up to this size, plain loops finish before SIMD loops have paid for their padding and calls.</summary>
    public const int WidestNarrow = 8;

    /// <summary>The spare rows under a wide front, into which the last group of an update reaches.</summary>
    public const int SpareRows = CholeskyUpdateLoop.Rows;

    /// <summary>Its unknowns, and how many of the first it eliminates.</summary>
    public int Size, Pivots;

    /// <summary>Its parent or −1, and the first front of its subtree, which runs from there to itself.</summary>
    public int Parent, FirstBelow;

    /// <summary>Where its unknowns, its rows of the factor and its working memory start.</summary>
    public int PatternAt, FactorAt, MemoryAt;

    /// <summary>The sorted rows of A whose first unknown it eliminates.</summary>
    public int FirstRow, EndRow;

    /// <summary>Whether it is a leaf that holds only its pivots' rows, and updates its parent with them.</summary>
    public bool IsThin;

    public readonly bool IsWide => Size > WidestNarrow;

    /// <summary>The distance between rows. An odd number of cache lines spreads them over the cache's sets.</summary>
    public readonly int Stride
    {
        [MethodImpl(Compile.Inline)]
        get => IsWide ? Column.Padded(Size) | Column.PerLine : Size;
    }

    /// <summary>The size rounded up to whole registers.</summary>
    public readonly int WholeSize
    {
        [MethodImpl(Compile.Inline)]
        get => (Size + Simd.Width - 1) & -Simd.Width;
    }

    public readonly long Memory => IsWide ? (long)(Size + SpareRows) * Stride : Column.Padded(Size * Size);

    /// <summary>Where the factor has a pivot's inverse, which the rest of its row follows.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly int FactorRow(int pivot) => FactorAt + (int)(pivot * ((2L * Size) - pivot + 1) >> 1);

    /// <summary>Zeroes the triangle, from the cache line of each diagonal entry on, and the spare rows.</summary>
    [MethodImpl(Compile.Inline)]
    public readonly void Clear(Column memory)
    {
        if (IsWide)
        {
            ClearWide(memory);
        }
        else
        {
            RowLoops.ClearLines(memory, MemoryAt, MemoryAt + Column.Padded(Size * Size));
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private readonly void ClearWide(in Column memory)
    {
        int end = (IsThin ? Pivots : Size) + SpareRows;
        for (int row = 0, stride = Stride, at = MemoryAt; row < end; row++, at += stride)
        {
            RowLoops.ClearLines(memory, at + (row < Size && !IsThin ? row & -Column.PerLine : 0), at + stride);
        }
    }
}
