using System.ComponentModel;
using System.Runtime.CompilerServices;
using DcDsl.Algebra;

namespace DcDsl.CompilerServices;

/// <summary>
/// The indices and the Jacobian of a block map. The distinct derivatives of eight rows lie together in a tile, so a
/// loop reads one stream however many there are.
/// </summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct BlockRows
{
    /// <summary>The rows in a tile, which is also the distance from one derivative of a row to the next.</summary>
    public const int TileRows = Column.PerLine;

    /// <summary>The rows in a batch, which is also the distance from one entry of a row's JᵀWJ to the next.</summary>
    public const int BatchRows = BlockMatrix.Batch;

    private readonly Column _tiles;
    private readonly int _derivatives;

    internal BlockRows(int[][] firsts, Column tiles, int derivatives) =>
        (Firsts, _tiles, _derivatives, Count) = (firsts, tiles, derivatives, firsts[0].Length);

    /// <summary>The number of rows, which is also the distance from one component of a row to the next.</summary>
    public int Count { get; }

    /// <summary>For each column of indices, the place in x of each row's block.</summary>
    internal int[][] Firsts { get; }

    /// <summary>The entries of a batch's JᵀWJ from a row on.</summary>
    [MethodImpl(Compile.Inline)]
    public static Column InBatch(Column lines, int row) => lines.Slice(row & (BatchRows - 1), 0);

    /// <summary>The blocks of a vector that one column of indices picks.</summary>
    [MethodImpl(Compile.Inline)]
    public BlockColumn Pick(int indices, Column vector) => new(Firsts[indices], vector);

    /// <summary>The derivatives from a row on. The k-th is at k times <see cref="TileRows"/>.</summary>
    [MethodImpl(Compile.Inline)]
    public Column Tile(int row) => _tiles.Slice(((row & -TileRows) * _derivatives) + (row & (TileRows - 1)), 0);
}
