using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Takes the finished rows from first to last off four rows of a front, three registers at a time. What it writes left
/// of the diagonal or in the spare rows is never used.
/// </summary>
internal readonly struct CholeskyUpdateLoop(Column front, int stride, int row, int first, int last) : ILoop
{
    public const int Rows = 4;

    [MethodImpl(Compile.HotLoop)]
    public Totals Run<TV>(int start, int end)
        where TV : unmanaged, ILanes<TV>
    {
        int step = stride, count = last - first, i = start;
        Column done = front.Slice(first * step, 0), target = front.Slice(row * step, 0);
        for (; i + (3 * TV.Count) <= end; i += 3 * TV.Count)
        {
            Three<TV> a = default, b = default, c = default, d = default;
            Column entries = done.Slice(i, 0), factors = done.Slice(row, 0);
            for (int k = count; k > 0; k--)
            {
                TV x = entries.Load<TV>(0), y = entries.Load<TV>(TV.Count), z = entries.Load<TV>(2 * TV.Count);
                a.Add(factors.Broadcast<TV>(0), x, y, z);
                b.Add(factors.Broadcast<TV>(1), x, y, z);
                c.Add(factors.Broadcast<TV>(2), x, y, z);
                d.Add(factors.Broadcast<TV>(3), x, y, z);
                entries = entries.Slice(step, 0);
                factors = factors.Slice(step, 0);
            }

            a.TakeOff(target, i);
            b.TakeOff(target, i + step);
            c.TakeOff(target, i + (2 * step));
            d.TakeOff(target, i + (3 * step));
        }

        for (; i < end; i += TV.Count)
        {
            TV a = default, b = default, c = default, d = default;
            for (int at = 0; at < count * step; at += step)
            {
                TV x = done.Load<TV>(at + i);
                Column factors = done.Slice(at + row, 0);
                a = TV.MultiplyAdd(factors.Broadcast<TV>(0), x, a);
                b = TV.MultiplyAdd(factors.Broadcast<TV>(1), x, b);
                c = TV.MultiplyAdd(factors.Broadcast<TV>(2), x, c);
                d = TV.MultiplyAdd(factors.Broadcast<TV>(3), x, d);
            }

            TakeOff(target, i, a);
            TakeOff(target, i + step, b);
            TakeOff(target, i + (2 * step), c);
            TakeOff(target, i + (3 * step), d);
        }

        return default;
    }

    [MethodImpl(Compile.Inline)]
    private static void TakeOff<TV>(Column target, int at, TV sum)
        where TV : unmanaged, ILanes<TV> => target.Store(at, target.Load<TV>(at) - sum);

    /// <summary>The running sums of three neighbouring registers in a row.</summary>
    private struct Three<TV>
        where TV : unmanaged, ILanes<TV>
    {
        private TV _x, _y, _z;

        [MethodImpl(Compile.Inline)]
        public void Add(TV factor, TV x, TV y, TV z)
        {
            _x = TV.MultiplyAdd(factor, x, _x);
            _y = TV.MultiplyAdd(factor, y, _y);
            _z = TV.MultiplyAdd(factor, z, _z);
        }

        [MethodImpl(Compile.Inline)]
        public readonly void TakeOff(Column target, int at)
        {
            CholeskyUpdateLoop.TakeOff(target, at, _x);
            CholeskyUpdateLoop.TakeOff(target, at + TV.Count, _y);
            CholeskyUpdateLoop.TakeOff(target, at + (2 * TV.Count), _z);
        }
    }
}
