using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The pattern of AᵀA off its diagonal: two columns are neighbours if a row holds both.</summary>
internal sealed record ColumnGraph(int[] Starts, int[] Neighbours)
{
    public int Count => Starts.Length - 1;

    public ReadOnlySpan<int> this[int column] => Neighbours.AsSpan(Starts[column]..Starts[column + 1]);

    /// <summary>The graph, or null if H itself has too many entries. They are counted before they are stored.</summary>
    public static ColumnGraph? Build(SparseRows rows, long mostEntries)
    {
        int count = rows.Columns;
        (int[] firsts, int[] holders) = Transpose(rows);
        int[] starts = new int[count + 1], seenBy = new int[count], found = new int[count];
        for (int j = 0; j < count; j++)
        {
            long end = starts[j] + (long)Collect(rows, holders.AsSpan(firsts[j]..firsts[j + 1]), j, seenBy, found);
            if ((end / 2) + count > mostEntries)
            {
                return null;
            }

            starts[j + 1] = (int)end;
        }

        int[] neighbours = new int[starts[count]];
        Array.Clear(seenBy);
        for (int j = 0; j < count; j++)
        {
            Collect(rows, holders.AsSpan(firsts[j]..firsts[j + 1]), j, seenBy, neighbours.AsSpan(starts[j]));
        }

        return new(starts, neighbours);
    }

    [MethodImpl(Compile.HotLoop)]
    private static int Collect(SparseRows rows, ReadOnlySpan<int> holders, int column, int[] seenBy, Span<int> found)
    {
        int count = 0, stamp = seenBy[column] = column + 1;
        foreach (int row in holders)
        {
            foreach (int other in Pattern(rows, row))
            {
                if (seenBy[other] != stamp)
                {
                    seenBy[other] = stamp;
                    found[count++] = other;
                }
            }
        }

        return count;
    }

    /// <summary>The rows that hold each column, but for those that repeat the pattern of the row before.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static (int[] Firsts, int[] Holders) Transpose(SparseRows rows)
    {
        int[] firsts = new int[rows.Columns + 1];
        for (int row = 0; row < rows.Starts.Length - 1; row++)
        {
            foreach (int column in NewPattern(rows, row))
            {
                firsts[column]++;
            }
        }

        for (int j = 0; j < rows.Columns; j++)
        {
            firsts[j + 1] += firsts[j];
        }

        int[] holders = new int[firsts[^1]];
        for (int row = rows.Starts.Length - 2; row >= 0; row--)
        {
            foreach (int column in NewPattern(rows, row))
            {
                holders[--firsts[column]] = row;
            }
        }

        return (firsts, holders);
    }

    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan<int> NewPattern(SparseRows rows, int row) =>
        row > 0 && Pattern(rows, row).SequenceEqual(Pattern(rows, row - 1)) ? default : Pattern(rows, row);

    [MethodImpl(Compile.Inline)]
    private static ReadOnlySpan<int> Pattern(SparseRows rows, int row) =>
        rows.Indices.AsSpan(rows.Starts[row], rows.Starts[row + 1] - rows.Starts[row]);
}
