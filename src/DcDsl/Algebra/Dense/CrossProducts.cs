using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>The products Σ w·(aⱼ − centreⱼ)·aₖ of some columns, for k ≤ j, in one pass over the matrix.</summary>
/// <param name="Matrix">Its columns are padded with zeros.</param>
/// <param name="Weights">w, padded likewise.</param>
/// <param name="Count">How many columns take part.</param>
internal readonly record struct CrossProducts(DenseColumns Matrix, Column Weights, int Count)
{
    // So many rows of four columns stay in the first cache, and those of a panel of weighted columns in the second.
    private const int StretchRows = 512;
    private const int PanelColumns = 24;

    /// <summary>Which columns they are, if not the first ones.</summary>
    public int[]? Chosen { get; init; }

    /// <summary>One for each, or empty for zeros.</summary>
    public Column Centres { get; init; }

    /// <summary>Unless it is empty, each Σ w·(aⱼ − centreⱼ) is added to it.</summary>
    public Column Sums { get; init; }

    /// <summary>Adds the products to the rows of a lower triangle, from one row on.</summary>
    [SkipLocalsInit]
    [MethodImpl(Compile.HotLoop)]
    public unsafe void AddTo(Column triangle, int stride, int firstRow = 0)
    {
        // The extra line keeps the weighted columns from competing for the same places in the cache.
        int rows = Column.Padded(Matrix.Rows), pitch = Math.Min(rows, StretchRows) + Column.PerLine;
        int length = pitch * Math.Min(Count - firstRow, PanelColumns);
        double* memory = stackalloc double[length + Column.PerLine];
        Column weighted = Column.Aligned(memory, length);
        for (int start = 0; start < rows; start += StretchRows)
        {
            for (int first = firstRow; first < Count; first += PanelColumns)
            {
                Checkpoint.Pass((double)rows * Count * (Count - firstRow));
                Panel panel = new(weighted, pitch, first, Math.Min(Count, first + PanelColumns) - 1);
                int end = Math.Min(rows, start + StretchRows);
                Simd.RunWhole(new PanelLoop(this, panel, triangle, stride), start, end);
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private Column From(int place, int row) => Matrix[Chosen is null ? place : Chosen[place]].Slice(row, 0);

    /// <summary>A stretch of w·(aⱼ − centreⱼ) for the places from first to last.</summary>
    private readonly struct Panel(Column memory, int pitch, int first, int last)
    {
        public int First => first;

        public int Last => last;

        public Column this[int place]
        {
            [MethodImpl(Compile.Inline)]
            get => memory.Slice((Math.Min(place, last) - first) * pitch, 0);
        }
    }

    /// <summary>Works in blocks of 3×4 entries, or 4×4 where there are 32 registers.</summary>
    private readonly struct PanelLoop(CrossProducts source, Panel panel, Column triangle, int stride) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Weigh<TV>(start, end - start);
            int last = panel.Last, length = end - start, height = TV.Count == 8 ? 4 : 3;
            for (int k = 0; k <= last; k += 4)
            {
                Column a = source.From(k, start), b = source.From(Math.Min(k + 1, last), start);
                Column c = source.From(Math.Min(k + 2, last), start), d = source.From(Math.Min(k + 3, last), start);
                for (int j = Math.Max(k, panel.First); j <= last; j += height)
                {
                    Column p = panel[j], q = panel[j + 1], r = panel[j + 2], s = panel[j + 3];
                    Four<TV> ps = default, qs = default, rs = default, ss = default;
                    for (int i = 0; i < length; i += TV.Count)
                    {
                        TV pi = p.Load<TV>(i), qi = q.Load<TV>(i), ri = r.Load<TV>(i);
                        TV si = TV.Count == 8 ? s.Load<TV>(i) : default;
                        Add(a.Load<TV>(i), pi, qi, ri, si, ref ps.A, ref qs.A, ref rs.A, ref ss.A);
                        Add(b.Load<TV>(i), pi, qi, ri, si, ref ps.B, ref qs.B, ref rs.B, ref ss.B);
                        Add(c.Load<TV>(i), pi, qi, ri, si, ref ps.C, ref qs.C, ref rs.C, ref ss.C);
                        Add(d.Load<TV>(i), pi, qi, ri, si, ref ps.D, ref qs.D, ref rs.D, ref ss.D);
                    }

                    Write(j, k, ps);
                    Write(j + 1, k, qs);
                    Write(j + 2, k, rs);
                    if (TV.Count == 8)
                    {
                        Write(j + 3, k, ss);
                    }
                }
            }

            return default;
        }

        [MethodImpl(Compile.Inline)]
        private static void Add<TV>(TV entry, TV p, TV q, TV r, TV s, ref TV ps, ref TV qs, ref TV rs, ref TV ss)
            where TV : unmanaged, ILanes<TV>
        {
            ps = TV.MultiplyAdd(p, entry, ps);
            qs = TV.MultiplyAdd(q, entry, qs);
            rs = TV.MultiplyAdd(r, entry, rs);
            if (TV.Count == 8)
            {
                ss = TV.MultiplyAdd(s, entry, ss);
            }
        }

        /// <summary>Four columns at a time, as one short stretch alone would wait for memory.</summary>
        [MethodImpl(Compile.HotLoop)]
        private void Weigh<TV>(int start, int length)
            where TV : unmanaged, ILanes<TV>
        {
            Column weights = source.Weights.Slice(start, 0);
            for (int j = panel.First; j <= panel.Last; j += 4)
            {
                Weighing<TV> a = Begin<TV>(j, start), b = Begin<TV>(j + 1, start);
                Weighing<TV> c = Begin<TV>(j + 2, start), d = Begin<TV>(j + 3, start);
                Four<TV> sums = default;
                for (int i = 0; i < length; i += TV.Count)
                {
                    TV weight = weights.Load<TV>(i);
                    sums.A += a.Write(i, weight);
                    sums.B += b.Write(i, weight);
                    sums.C += c.Write(i, weight);
                    sums.D += d.Write(i, weight);
                }

                AddSum(j, sums.A);
                AddSum(j + 1, sums.B);
                AddSum(j + 2, sums.C);
                AddSum(j + 3, sums.D);
            }
        }

        [MethodImpl(Compile.Inline)]
        private Weighing<TV> Begin<TV>(int place, int start)
            where TV : unmanaged, ILanes<TV>
        {
            int j = Math.Min(place, panel.Last);
            TV centre = source.Centres.IsEmpty ? default : source.Centres.Broadcast<TV>(j);
            return new(source.From(j, start), centre, panel[j]);
        }

        [MethodImpl(Compile.Inline)]
        private void AddSum<TV>(int place, TV sum)
            where TV : unmanaged, ILanes<TV>
        {
            if (place <= panel.Last && !source.Sums.IsEmpty)
            {
                source.Sums[place] += TV.Sum(sum);
            }
        }

        // Entries past the diagonal fall in the row's padding or in the unread upper triangle.
        [MethodImpl(Compile.Inline)]
        private void Write<TV>(int row, int column, in Four<TV> sums)
            where TV : unmanaged, ILanes<TV>
        {
            if (row <= panel.Last)
            {
                Simd.AddSums(sums.A, sums.B, sums.C, sums.D, ref triangle[(row * stride) + column]);
            }
        }
    }

    private readonly struct Weighing<TV>(Column column, TV centre, Column result)
        where TV : unmanaged, ILanes<TV>
    {
        [MethodImpl(Compile.Inline)]
        public TV Write(int row, TV weight)
        {
            TV weighted = weight * (column.Load<TV>(row) - centre);
            result.Store(row, weighted);
            return weighted;
        }
    }

    /// <summary>The running sums of four neighbouring entries in a row.</summary>
    private struct Four<TV>
        where TV : unmanaged, ILanes<TV>
    {
        public TV A, B, C, D;
    }
}
