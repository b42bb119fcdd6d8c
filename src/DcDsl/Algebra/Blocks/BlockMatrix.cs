using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>Σ JᵀWJ by blocks, over terms that read blocks and over scalar rows.</summary>
internal sealed class BlockMatrix
{
    /// <summary>The rows whose products are worked out together. Those of two poses fit a level 1 cache.</summary>
    public const int Batch = 16;

    private readonly Part[] _parts;
    private readonly Weighted<SparseRows>[] _sparse;

    // Row by row, the place of each pair of blocks, and then that of each pair of entries of the scalar rows.
    private readonly int[] _places;
    private readonly Patch[] _loops;

    private BlockMatrix(BlockPattern pattern, Weighted<IBlockRows>[] terms, Weighted<SparseRows>[] sparse, int[] places)
    {
        (Pattern, Values, _sparse, _places) = (pattern, Column.Allocate((int)pattern.Entries), sparse, places);
        _loops = Array.FindAll(pattern.Patches, patch => patch.Row == patch.Column);
        _parts = Array.ConvertAll(terms, term =>
        {
            int[] sizes = Array.ConvertAll(term.Rows.Firsts, firsts => pattern.Size(pattern.Owners[firsts[0]]));
            return new Part(term.Rows, term.Weights, sizes, Column.Allocate(Batch * (int)Pairs(sizes.Sum() + 1)));
        });
    }

    public BlockPattern Pattern { get; }

    public Column Values { get; }

    /// <summary>The pairs of entries in the rows of a sparse matrix, each of which takes a place here.</summary>
    public static long CountPairs(SparseRows rows) =>
        Enumerable.Range(0, rows.Starts.Length - 1).Sum(i => Pairs(rows.Starts[i + 1] - rows.Starts[i]));

    /// <summary>Takes the memory, or returns null if an array could not hold it.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static BlockMatrix? Create(int[] starts, Weighted<IBlockRows>[] terms, Weighted<SparseRows>[] sparse)
    {
        long count = terms.Sum(term => Pairs(term.Rows.Firsts.Length) * term.Rows.Firsts[0].Length)
            + sparse.Sum(part => CountPairs(part.Rows));
        if (count > FrontTree.MostNumbers)
        {
            return null;
        }

        BlockPattern pattern = new(starts);
        (int[] places, int[] columns, int[] owners, int at) = (new int[count], new int[count], pattern.Owners, 0);
        foreach (int[][] firsts in terms.Select(term => term.Rows.Firsts))
        {
            for (int s = 0; s < firsts.Length; s++)
            {
                for (int t = s + 1; t < firsts.Length; t++)
                {
                    for (int row = 0; row < firsts[s].Length; row++, at++)
                    {
                        (places[at], columns[at]) = (owners[firsts[s][row]], owners[firsts[t][row]]);
                    }
                }
            }
        }

        foreach (((_, int[] rowStarts, int[] indices, _), _) in sparse)
        {
            for (int row = 0; row + 1 < rowStarts.Length; row++)
            {
                for (int i = rowStarts[row], end = rowStarts[row + 1]; i < end; i++)
                {
                    for (int j = i + 1; j < end; j++, at++)
                    {
                        (places[at], columns[at]) = (owners[indices[i]], owners[indices[j]]);
                    }
                }
            }
        }

        pattern.Link(places, columns);
        return pattern.Entries <= FrontTree.MostNumbers ? new(pattern, terms, sparse, places) : null;
    }

    /// <summary>Adds the terms up, with their present entries and weights.</summary>
    public void Assemble()
    {
        Values.Span.Clear();
        int at = 0;
        foreach (Part part in _parts)
        {
            int rows = part.Rows.Firsts[0].Length;
            for (int start = 0; start < rows; start += Batch)
            {
                int count = Math.Min(Batch, rows - start);
                part.Rows.WriteGram(part.Weights, start, start + count, part.Lines);
                AddBatch(part, start, count, at + start);
            }

            at += (int)Pairs(part.Sizes.Length) * rows;
        }

        foreach ((SparseRows rows, Column weights) in _sparse)
        {
            at = AddRows(rows, weights, at);
        }

        foreach (Patch loop in _loops)
        {
            Fold(loop);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public void WriteDiagonal(Column result)
    {
        for (int block = 0, j = 0; block < Pattern.Count; block++)
        {
            for (int left = Pattern.Size(block), at = Pattern.DiagonalAt[block]; left > 0; at += left--)
            {
                result[j++] = Values[at];
            }
        }
    }

    public bool IsZero(in Patch patch) =>
        !Values.Span.Slice(patch.At, Pattern.Size(patch.Row) * Pattern.Size(patch.Column)).ContainsAnyExcept(0);

    private static long Pairs(int count) => count * (count - 1L) / 2;

    /// <summary>Adds one row's entries from the lines of its batch.</summary>
    [MethodImpl(Compile.Inline)]
    private static void Add(Column target, Column lines, int entries)
    {
        for (int k = 0; k < entries; k++, lines = lines.Slice(Batch, 0))
        {
            target[k] += lines[0];
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddBatch(in Part part, int start, int count, int at)
    {
        (int[][] firsts, int[] sizes, Column lines, Column values) = (part.Rows.Firsts, part.Sizes, part.Lines, Values);
        (int[] owners, int[] diagonals) = (Pattern.Owners, Pattern.DiagonalAt);
        for (int s = 0; s < sizes.Length; s++)
        {
            for (int t = s; t < sizes.Length; t++)
            {
                int entries = s == t ? (int)Pairs(sizes[s] + 1) : sizes[s] * sizes[t];
                for (int row = 0; row < count; row++)
                {
                    int place = s == t ? diagonals[owners[firsts[s][start + row]]] : _places[at + row];
                    Add(values.Slice(place, 0), lines.Slice(row, 0), entries);
                }

                lines = lines.Slice(Batch * entries, 0);
                at += s == t ? 0 : firsts[s].Length;
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private int AddRows(SparseRows rows, Column weights, int at)
    {
        (_, int[] starts, int[] indices, double[] values) = rows;
        for (int row = 0; row + 1 < starts.Length; row++)
        {
            for (int i = starts[row], end = starts[row + 1]; i < end; i++)
            {
                int block = Pattern.Owners[indices[i]], field = indices[i] - Pattern.Starts[block];
                double scale = weights[row] * values[i];
                Values[Pattern.OnDiagonal(block, field, field)] += scale * values[i];
                for (int j = i + 1; j < end; j++)
                {
                    int other = Pattern.Owners[indices[j]], across = indices[j] - Pattern.Starts[other];
                    Values[_places[at++] + (field * Pattern.Size(other)) + across] += scale * values[j];
                }
            }
        }

        return at;
    }

    /// <summary>Adds a patch between a block and itself, and its transpose, to the diagonal.</summary>
    private void Fold(in Patch loop)
    {
        for (int i = 0, size = Pattern.Size(loop.Row); i < size; i++)
        {
            for (int j = i; j < size; j++)
            {
                Values[Pattern.OnDiagonal(loop.Row, i, j)] +=
                    Values[loop.At + (i * size) + j] + Values[loop.At + (j * size) + i];
            }
        }
    }

    private readonly record struct Part(IBlockRows Rows, Column Weights, int[] Sizes, Column Lines);
}
