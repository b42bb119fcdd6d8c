using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Takes the finished rows of a thin front straight off its parent: three pivots, and up to three registers of columns
/// that are neighbours there, at a time. Past the end of such a run it takes off zeros. The points of a bundle are
/// such fronts, and it takes up to twice as long without this.
/// </summary>
internal readonly struct ParentUpdateLoop(Column rows, int stride, IndexList places, Column parent, int parentStride)
    : ILoop
{
    private static readonly Column Counting = Column.CopyOf([.. Enumerable.Range(0, 3 * Column.PerLine)]);

    /// <summary>Runs over the columns that are handed on, which need not be whole registers.</summary>
    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        (IndexList at, Column counting, int step) = (places, Counting, parentStride);
        for (int j = start, count; j < end; j += count)
        {
            for (count = 1; count < 3 * TV.Count && j + count < end && at[j + count] == at[j] + count;)
            {
                count++;
            }

            for (int k = 0; k < start; k += 3)
            {
                Column p = rows.Slice(k * stride, 0), q = p.Slice(stride, 0), r = q.Slice(stride, 0);
                Three<TV> x = new(p.Slice(j, 0), counting, count);
                Three<TV> y = new(q.Slice(j, 0), counting, k + 1 < start ? count : 0);
                Three<TV> z = new(r.Slice(j, 0), counting, k + 2 < start ? count : 0);
                Column columns = parent.Slice(at[j], 0);
                for (int i = start; i < j + count; i++)
                {
                    Column target = columns.Slice(at[i] * step, 0);
                    TV a = p.Broadcast<TV>(i), b = q.Broadcast<TV>(i), c = r.Broadcast<TV>(i);
                    Add(target, 0, a, x.A, b, y.A, c, z.A);
                    Add(target, TV.Count, a, x.B, b, y.B, c, z.B);
                    Add(target, 2 * TV.Count, a, x.C, b, y.C, c, z.C);
                }
            }
        }

        return default;
    }

    [MethodImpl(Compile.Inline)]
    private static void Add<TV>(Column target, int at, TV a, TV x, TV b, TV y, TV c, TV z)
        where TV : unmanaged, ILanes<TV> =>
        target.Store(at, TV.MultiplyAdd(a, x, TV.MultiplyAdd(b, y, TV.MultiplyAdd(c, z, target.Load<TV>(at)))));

    /// <summary>Minus the first so many entries of a row, and then zeros.</summary>
    [method: MethodImpl(Compile.Inline)]
    private readonly struct Three<TV>(Column row, Column counting, int count)
        where TV : unmanaged, ILanes<TV>
    {
        public readonly TV A = Take(row, counting, 0, count);
        public readonly TV B = Take(row, counting, TV.Count, count);
        public readonly TV C = Take(row, counting, 2 * TV.Count, count);

        [MethodImpl(Compile.Inline)]
        private static TV Take(Column row, Column counting, int at, int count) =>
            TV.Less(counting.Load<TV>(at), TV.Broadcast(count)) & -row.Load<TV>(at);
    }
}
