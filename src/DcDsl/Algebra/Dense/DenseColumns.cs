using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>Column-major storage whose columns start on cache lines, with register-blocked products.</summary>
internal sealed class DenseColumns(int rows, int capacity)
{
    // A tile's share of a row vector stays in cache while the tile's columns stream past it.
    private const int TileRows = 4096;
    private const int EntriesPerJob = 1 << 17;

    // So many fill half of a small second cache.
    private const int CachedEntries = 1 << 15;

    private readonly int _stride = Column.Padded(rows);
    private readonly Column _values = Column.Allocate(checked(Column.Padded(rows) * capacity));

    public int Rows => rows;

    /// <summary>The columns in use, up to the capacity.</summary>
    public int Columns { get; set; } = capacity;

    public Column this[int column]
    {
        [MethodImpl(Compile.Inline)]
        get => _values.Slice(column * _stride, rows);
    }

    [MethodImpl(Compile.HotLoop)]
    public void Transpose(ReadOnlySpan<double> rowMajor, int firstRow = 0)
    {
        int count = rowMajor.Length / Columns;
        for (int first = 0; first < count; first += 16)
        {
            for (int j = 0; j < Columns; j++)
            {
                Column column = this[j];
                for (int i = first; i < Math.Min(count, first + 16); i++)
                {
                    column[firstRow + i] = rowMajor[(i * Columns) + j];
                }
            }
        }
    }

    /// <summary>Copies some rows of another matrix over its first ones.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Gather(DenseColumns source, ReadOnlySpan<int> chosen)
    {
        for (int j = 0; j < Columns; j++)
        {
            Column from = source[j], to = this[j];
            for (int i = 0; i < chosen.Length; i++)
            {
                to[i] = from[chosen[i]];
            }
        }
    }

    /// <summary>result = Ax.</summary>
    public void Multiply(Team team, Column x, Column result)
    {
        int tiles = Team.Count(rows, TileRows);
        team.Run(new MultiplyLoop(this, x, result), tiles, fewestShared: (long)rows * Columns > EntriesPerJob ? 2 : 64);
    }

    /// <summary>result += Aᵀy.</summary>
    public void AddTranspose(Team team, Column y, Column result)
    {
        int width = Math.Max(4, (EntriesPerJob / rows) & -4);
        team.Run(new TransposeJobs(this, y, result, width), Team.Count(Columns, width), fewestShared: 4);
    }

    /// <summary>Σ w·(a − centre)² over one column.</summary>
    public double Squares(int column, Column w, double centre) =>
        Simd.Run(new SquaresLoop(this[column], w, centre), 0, rows).A;

    /// <summary>gram += AᵀWA and, unless it is empty, sums += Aᵀw, in one pass over the matrix.</summary>
    public void AddGram(Column w, SymmetricMatrix gram, Column sums) =>
        gram.Add(new CrossProducts(this, w, Columns) { Sums = sums });

    /// <summary>Eight columns at a time, or four at the end, passing over those whose entry of x is zero.</summary>
    private readonly struct MultiplyLoop(DenseColumns matrix, Column x, Column result) : ILoop, IJobs
    {
        public Totals Run(int job)
        {
            int start = job * TileRows, end = Math.Min(matrix.Rows, start + TileRows);
            result.Span[start..end].Clear();
            return Simd.Run(in this, start, end);
        }

        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column sum = result;
            for (int j = 0; j < matrix.Columns;)
            {
                Column a = Next(ref j, out TV xa), b = Next(ref j, out TV xb);
                Column c = Next(ref j, out TV xc), d = Next(ref j, out TV xd);
                if (matrix.Columns - j < 3)
                {
                    for (int i = start; i < end; i += TV.Count)
                    {
                        sum.Store(i, Add(Add(sum.Load<TV>(i), i, a, xa, b, xb), i, c, xc, d, xd));
                    }

                    continue;
                }

                Column e = Next(ref j, out TV xe), f = Next(ref j, out TV xf);
                Column g = Next(ref j, out TV xg), h = Next(ref j, out TV xh);
                for (int i = start; i < end; i += TV.Count)
                {
                    // Two chains, as one of eight would outlast what the processor can overlap.
                    TV part = Add(Add(sum.Load<TV>(i), i, a, xa, b, xb), i, c, xc, d, xd);
                    TV rest = TV.MultiplyAdd(xf, f.Load<TV>(i), xe * e.Load<TV>(i));
                    sum.Store(i, part + Add(rest, i, g, xg, h, xh));
                }
            }

            return default;
        }

        [MethodImpl(Compile.Inline)]
        private static TV Add<TV>(TV sum, int i, Column a, TV xa, Column b, TV xb)
            where TV : unmanaged, ILanes<TV> =>
            TV.MultiplyAdd(xb, b.Load<TV>(i), TV.MultiplyAdd(xa, a.Load<TV>(i), sum));

        [MethodImpl(Compile.Inline)]
        private Column Next<TV>(ref int j, out TV factor)
            where TV : unmanaged, ILanes<TV>
        {
            int count = matrix.Columns;
            while (j < count && x[j] == 0)
            {
                j++;
            }

            factor = TV.Broadcast(j < count ? x[j] : 0);
            return matrix[Math.Min(j++, count - 1)];
        }
    }

    private readonly struct TransposeJobs(DenseColumns matrix, Column y, Column result, int width) : IJobs
    {
        public Totals Run(int job)
        {
            int last = matrix.Columns - 1 - (job * width);
            var loop = new TransposeLoop(matrix, y, result, Math.Max(0, last - width + 1), last);
            for (int start = 0; start < matrix.Rows; start += 4 * TileRows)
            {
                Simd.Run(in loop, start, Math.Min(matrix.Rows, start + (4 * TileRows)));
            }

            return default;
        }
    }

    /// <summary>
    /// Four columns at a time, one from each quarter of a range. However short they are, memory is then read in four
    /// unbroken streams. A matrix that stays in the second cache is read backwards instead: Ax and Aᵀy take turns, and
    /// each then begins with the columns that the other has left in the first cache.
    /// </summary>
    private readonly struct TransposeLoop(DenseColumns matrix, Column y, Column result, int first, int last) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            (Column weights, int quarter) = (y, (last - first + 4) / 4);
            (int j, int step, int gap) = (long)matrix.Rows * matrix.Columns <= CachedEntries
                ? (first + (4 * (quarter - 1)), -4, 1)
                : (first, 1, quarter);
            for (int left = quarter; left > 0; left--, j += step)
            {
                Column a = matrix[j], b = matrix[Math.Min(j + gap, last)];
                Column c = matrix[Math.Min(j + (2 * gap), last)], d = matrix[Math.Min(j + (3 * gap), last)];
                TV sa = default, sb = default, sc = default, sd = default;
                TV ta = default, tb = default, tc = default, td = default;
                int i = start;
                for (; i + TV.Count < end; i += 2 * TV.Count)
                {
                    Add(weights, i, a, b, c, d, ref sa, ref sb, ref sc, ref sd);
                    Add(weights, i + TV.Count, a, b, c, d, ref ta, ref tb, ref tc, ref td);
                }

                if (i < end)
                {
                    Add(weights, i, a, b, c, d, ref sa, ref sb, ref sc, ref sd);
                }

                if (gap == 1 && j + 3 <= last)
                {
                    Simd.AddSums(sa + ta, sb + tb, sc + tc, sd + td, ref result[j]);
                    continue;
                }

                Add(j, sa + ta);
                Add(j + gap, sb + tb);
                Add(j + (2 * gap), sc + tc);
                Add(j + (3 * gap), sd + td);
            }

            return default;
        }

        [MethodImpl(Compile.Inline)]
        private static void Add<TV>(
            Column y, int i, Column a, Column b, Column c, Column d, ref TV sa, ref TV sb, ref TV sc, ref TV sd)
            where TV : unmanaged, ILanes<TV>
        {
            TV weight = y.Load<TV>(i);
            sa = TV.MultiplyAdd(weight, a.Load<TV>(i), sa);
            sb = TV.MultiplyAdd(weight, b.Load<TV>(i), sb);
            sc = TV.MultiplyAdd(weight, c.Load<TV>(i), sc);
            sd = TV.MultiplyAdd(weight, d.Load<TV>(i), sd);
        }

        [MethodImpl(Compile.Inline)]
        private void Add<TV>(int j, TV sum)
            where TV : unmanaged, ILanes<TV>
        {
            if (j <= last)
            {
                result[j] += TV.Sum(sum);
            }
        }
    }

    private readonly struct SquaresLoop(Column a, Column w, double centre) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default, mean = TV.Broadcast(centre);
            for (int i = start; i < end; i += TV.Count)
            {
                TV offset = a.Load<TV>(i) - mean;
                sum += w.Load<TV>(i) * offset * offset;
            }

            return new(TV.Sum(sum));
        }
    }
}
