using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// Where a symmetric matrix keeps its blocks: the upper triangle of each one on the diagonal, and then a patch, row by
/// row, for each ordered pair of blocks that some row reads together.
/// </summary>
internal sealed class BlockPattern
{
    /// <param name="starts">The first unknown of each block, and then the number of unknowns.</param>
    [MethodImpl(Compile.HotLoop)]
    public BlockPattern(int[] starts)
    {
        (Starts, Owners, DiagonalAt) = (starts, new int[starts[^1]], new int[starts.Length - 1]);
        for (int block = 0; block < Count; block++)
        {
            Owners.AsSpan(starts[block], Size(block)).Fill(block);
            DiagonalAt[block] = Reserve(Size(block) * (Size(block) + 1L) / 2);
        }
    }

    public int Count => Starts.Length - 1;

    public int[] Starts { get; }

    /// <summary>The block of each unknown.</summary>
    public int[] Owners { get; }

    public int[] DiagonalAt { get; }

    public Patch[] Patches { get; private set; } = [];

    /// <summary>The numbers in all. If they are more than an array holds, the places are of no use.</summary>
    public long Entries { get; private set; }

    [MethodImpl(Compile.Inline)]
    public int Size(int block) => Starts[block + 1] - Starts[block];

    /// <summary>The place of an entry of a block on the diagonal, for i ≤ j.</summary>
    [MethodImpl(Compile.Inline)]
    public int OnDiagonal(int block, int i, int j) => DiagonalAt[block] + (i * ((2 * Size(block)) - i - 1) >> 1) + j;

    /// <summary>Makes a patch for each distinct pair. The first block of each pair is replaced by its place.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Link(Span<int> rows, ReadOnlySpan<int> columns)
    {
        int[] heads = new int[Count], next = new int[rows.Length], last = new int[Count];
        for (int pair = rows.Length - 1; pair >= 0; pair--)
        {
            (next[pair], heads[columns[pair]]) = (heads[columns[pair]], pair + 1);
        }

        var patches = new Patch[rows.Length];
        int count = 0;
        for (int column = 0; column < Count; column++)
        {
            for (int pair = heads[column] - 1, before = count; pair >= 0; pair = next[pair] - 1)
            {
                int row = rows[pair];
                if (last[row] <= before)
                {
                    patches[count] = new(row, column, Reserve((long)Size(row) * Size(column)));
                    last[row] = ++count;
                }

                rows[pair] = patches[last[row] - 1].At;
            }
        }

        Patches = count == patches.Length ? patches : patches[..count];
    }

    private int Reserve(long entries) => (int)((Entries += entries) - entries);
}

/// <summary>The entries between two blocks, and where they start. They may be one block, picked twice.</summary>
internal readonly record struct Patch(int Row, int Column, int At);
