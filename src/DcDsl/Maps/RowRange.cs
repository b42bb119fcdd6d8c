using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>The rows for one call of a generated loop: always whole registers.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct RowRange
{
    internal RowRange(int start, int end, int offset, int stride) =>
        (Start, End, Offset, Stride) = (start, end, offset, stride);

    /// <summary>The first row.</summary>
    public int Start { get; }

    /// <summary>One past the last row.</summary>
    public int End { get; }

    /// <summary>On a grid, a row's index minus that of its pixel.</summary>
    internal int Offset { get; }

    /// <summary>On a grid, the distance to the neighbouring pixel; 0 at the edge.</summary>
    internal int Stride { get; }
}
