using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Merges the spare rows of a wide front into its triangle by Householder reflections with row pivoting. Reflections
/// are found a cache line of columns at a time, and then sweep the later columns together.
/// </summary>
internal sealed class Reflections
{
    private const int Rows = Front.SpareRows;

    // A spare row takes the triangle's row's place when it leads by this factor. Otherwise a light row would take on
    // the rounding errors of a heavy one. Swapping for less would cut sweeps short to save under a digit.
    private const double SwapFactor = 8;

    // A reflection I − τvvᵀ is stored as v and −τv over the spare rows, −τ, and v's product with the −τv before it.
    // v is 1 in the triangle's row.
    private const int Scaled = Rows, Tau = 2 * Rows, Overlap = Tau + 1, Record = Overlap + 1;

    private readonly Column _records = Column.Allocate(Column.PerLine * Record);
    private readonly IndexList _targets = new(Column.PerLine);

    /// <summary>Merges so many spare rows, which are zero before the lead, and leaves them all zero.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Merge(in Front front, in Column triangle, int count, int lead)
    {
        int stride = front.Stride, whole = front.WholeSize;
        Column spare = triangle.Slice(front.Size * stride, 0);
        for (int k = lead; k < front.Size && count > 0;)
        {
            int lineEnd = Math.Min((k | (Column.PerLine - 1)) + 1, whole), waiting = 0;
            for (; k < Math.Min(lineEnd, front.Size) && count > 0; k++)
            {
                Column upper = triangle.Slice(k * stride, 0), column = spare.Slice(k, 0);
                double squares = Squares(column, stride);
                int heavy = squares > SwapFactor * SwapFactor * upper[k] * upper[k] ? Largest(column, stride) : -1;
                if (heavy >= 0)
                {
                    Sweep(triangle, spare, stride, waiting, lineEnd, whole);
                    waiting = 0;
                    count -= upper[k] == 0 ? 1 : 0;
                    Simd.RunWhole(new SwapLoop(upper, spare.Slice(heavy * stride, 0)), k & -Simd.Width, whole);
                    squares = Squares(column, stride);
                }

                if (squares == 0 || upper[k] == 0)
                {
                    for (int row = 0; row < Rows; row++)
                    {
                        column[row * stride] = 0;
                    }

                    continue;
                }

                Column record = _records.Slice(waiting * Record, 0);
                double pivot = Describe(record, upper[k], squares, column, stride);

                // With all of its column zero, the pivot can share a register with later columns.
                upper[k] = 0;
                Simd.RunWhole(new ReflectLoop(upper, spare, stride, record), (k + 1) & -Simd.Width, lineEnd);
                upper[k] = pivot;
                _targets[waiting++] = k * stride;
            }

            Sweep(triangle, spare, stride, waiting, lineEnd, whole);
        }
    }

    [MethodImpl(Compile.Inline)]
    private static double Squares(Column column, int stride)
    {
        double even = 0, odd = 0;
        for (int row = 0; row < Rows; row += 2)
        {
            double x = column[row * stride], y = column[(row + 1) * stride];
            even += x * x;
            odd += y * y;
        }

        return even + odd;
    }

    /// <summary>The row with the largest entry, or −1 if all are negligible.</summary>
    [MethodImpl(Compile.Inline)]
    private static int Largest(Column column, int stride)
    {
        int best = -1;
        double most = Rotations.Negligible;
        for (int row = 0; row < Rows; row++)
        {
            if (Math.Abs(column[row * stride]) > most)
            {
                (best, most) = (row, Math.Abs(column[row * stride]));
            }
        }

        return best;
    }

    /// <summary>Records the reflection that zeroes a column, zeroes it, and returns the new pivot.</summary>
    [MethodImpl(Compile.Inline)]
    private static double Describe(Column record, double old, double squares, Column column, int stride)
    {
        double length = Math.CopySign(Math.Sqrt((old * old) + squares), old);
        double toVector = 1 / (old + length), toScaled = -1 / length;
        record[Tau] = (old + length) * toScaled;
        for (int row = 0; row < Rows; row++)
        {
            double entry = column[row * stride];
            record[row] = entry * toVector;
            record[Scaled + row] = entry * toScaled;
            column[row * stride] = 0;
        }

        return -length;
    }

    /// <summary>Applies the waiting reflections to a range of columns.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Sweep(in Column triangle, in Column spare, int stride, int waiting, int start, int end)
    {
        if (waiting >= 2 && start < end)
        {
            for (int second = 1; second < waiting; second += 2)
            {
                Column record = _records.Slice(second * Record, 0);
                record[Overlap] = RowLoops.Dot(record, record.Slice(Scaled - Record, 0), 0, Rows);
            }

            Simd.RunWhole(new PairsLoop(this, triangle, spare, stride, waiting & ~1), start, end);
        }

        if ((waiting & 1) == 1)
        {
            Column upper = triangle.Slice(_targets[waiting - 1], 0), record = _records.Slice((waiting - 1) * Record, 0);
            Simd.RunWhole(new ReflectLoop(upper, spare, stride, record), start, end);
        }
    }

    private readonly struct SwapLoop(Column x, Column y) : ILoop
    {
        [MethodImpl(Compile.Inline)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int j = start; j < end; j += TV.Count)
            {
                TV kept = x.Load<TV>(j);
                x.Store(j, y.Load<TV>(j));
                y.Store(j, kept);
            }

            return default;
        }
    }

    private readonly struct ReflectLoop(Column upper, Column spare, int stride, Column record) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column row = upper, top = spare, bottom = spare.Slice(4 * stride, 0), v = record;
            int step = stride;
            for (int j = start; j < end; j += TV.Count)
            {
                Four<TV> high = new(top.Slice(j, 0), step), low = new(bottom.Slice(j, 0), step);
                TV old = row.Load<TV>(j), sum = high.Dot(v, 0, old) + low.Dot(v, 4, default);
                row.Store(j, TV.MultiplyAdd(v.Broadcast<TV>(Tau), sum, old));
                high.Add(v, Scaled, sum);
                low.Add(v, Scaled + 4, sum);
                high.Store(top.Slice(j, 0), step);
                low.Store(bottom.Slice(j, 0), step);
            }

            return default;
        }
    }

    /// <summary>Applies reflections two at a time, so that the second's sum need not wait for the first.</summary>
    private readonly struct PairsLoop(Reflections owner, Column triangle, Column spare, int stride, int count) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column rows = triangle, top = spare, bottom = spare.Slice(4 * stride, 0), records = owner._records;
            IndexList targets = owner._targets;
            int step = stride, last = count;
            for (int j = start; j < end; j += TV.Count)
            {
                Four<TV> high = new(top.Slice(j, 0), step), low = new(bottom.Slice(j, 0), step);
                Column v = records;
                for (int k = 0; k < last; k += 2, v = v.Slice(2 * Record, 0))
                {
                    Column first = rows.Slice(targets[k] + j, 0), second = rows.Slice(targets[k + 1] + j, 0);
                    TV one = high.Dot(v, 0, first.Load<TV>(0)) + low.Dot(v, 4, default);
                    TV two = high.Dot(v, Record, second.Load<TV>(0)) + low.Dot(v, Record + 4, default);
                    two = TV.MultiplyAdd(v.Broadcast<TV>(Record + Overlap), one, two);
                    high.Add(v, Scaled, one);
                    low.Add(v, Scaled + 4, one);
                    high.Add(v, Record + Scaled, two);
                    low.Add(v, Record + Scaled + 4, two);
                    first.Store(0, TV.MultiplyAdd(v.Broadcast<TV>(Tau), one, first.Load<TV>(0)));
                    second.Store(0, TV.MultiplyAdd(v.Broadcast<TV>(Record + Tau), two, second.Load<TV>(0)));
                }

                high.Store(top.Slice(j, 0), step);
                low.Store(bottom.Slice(j, 0), step);
            }

            return default;
        }
    }

    /// <summary>A register from each of four spare rows.</summary>
    [method: MethodImpl(Compile.Inline)]
    private struct Four<TV>(Column rows, int stride)
        where TV : unmanaged, ILanes<TV>
    {
        private TV _a = rows.Load<TV>(0), _b = rows.Load<TV>(stride);
        private TV _c = rows.Load<TV>(2 * stride), _d = rows.Load<TV>(3 * stride);

        [MethodImpl(Compile.Inline)]
        public readonly TV Dot(Column factors, int at, TV sum)
        {
            sum = TV.MultiplyAdd(factors.Broadcast<TV>(at), _a, sum);
            sum = TV.MultiplyAdd(factors.Broadcast<TV>(at + 1), _b, sum);
            sum = TV.MultiplyAdd(factors.Broadcast<TV>(at + 2), _c, sum);
            return TV.MultiplyAdd(factors.Broadcast<TV>(at + 3), _d, sum);
        }

        [MethodImpl(Compile.Inline)]
        public void Add(Column factors, int at, TV value)
        {
            _a = TV.MultiplyAdd(factors.Broadcast<TV>(at), value, _a);
            _b = TV.MultiplyAdd(factors.Broadcast<TV>(at + 1), value, _b);
            _c = TV.MultiplyAdd(factors.Broadcast<TV>(at + 2), value, _c);
            _d = TV.MultiplyAdd(factors.Broadcast<TV>(at + 3), value, _d);
        }

        [MethodImpl(Compile.Inline)]
        public readonly void Store(Column target, int step)
        {
            target.Store(0, _a);
            target.Store(step, _b);
            target.Store(2 * step, _c);
            target.Store(3 * step, _d);
        }
    }
}
