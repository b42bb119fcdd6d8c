using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Finds the border between the K largest values and the rest by SIMD counting passes, starting from the last border.
/// </summary>
internal class TopSplit(int length)
{
    private const int MostPasses = 12;

    private readonly Column _candidates = Column.Allocate(length);
    private double _guess;

    /// <summary>The K-th largest value; +∞ for K = 0.</summary>
    public double Above { get; private set; }

    /// <summary>The next one down; −∞ if K is all of them.</summary>
    public double Below { get; private set; }

    /// <summary>The share of each value equal to <see cref="Below"/> that belongs to the K largest.</summary>
    public double TieShare { get; private set; }

    /// <summary>Forgets the last border, so that a solve does not depend on the one before.</summary>
    public void Reset() => _guess = 0;

    /// <summary>Splits finite values.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Find(Column values, int k)
    {
        // The border lies in [low, high]; overHigh values exceed high, and fromLow values reach low.
        double low = double.NegativeInfinity, high = double.PositiveInfinity, guess = _guess;
        long fromLow = Total(values), overHigh = 0;
        for (int pass = 0; pass < MostPasses && low < high; pass++)
        {
            long over = Count(values, guess, out double above, out double below);
            if (over == k)
            {
                Settle(above, below, 0);
                return;
            }

            (low, fromLow, high, overHigh) = over > k ? (above, over, high, overHigh) : (low, fromLow, below, over);
            long excess = Math.Abs(over - k);
            if (excess == 1 || !double.IsFinite(high - low))
            {
                double spacing = double.IsFinite(above - below) ? above - below : Math.Abs(over > k ? above : below);
                double reach = spacing * (excess - 1) * (1 << pass);
                guess = over > k ? above + reach : Math.BitDecrement(below - reach);
            }
            else
            {
                guess = low > 0 && high > 4 * low
                    ? Math.Sqrt(low) * Math.Sqrt(high)
                    : low + ((high - low) * (fromLow - k) / (fromLow - overHigh));
            }
        }

        double border = Select(values, low, high, k - overHigh, k);
        long strictlyOver = Count(values, border, out double next, out _);
        long ties = strictlyOver == k ? 1 : Count(values, Math.BitDecrement(border), out _, out _) - strictlyOver;
        Settle(strictlyOver == k ? next : border, border, (double)(k - strictlyOver) / ties);
    }

    /// <summary>How many values are over a border, and its neighbours among them all.</summary>
    public virtual long Count(Column values, double border, out double above, out double below)
    {
        (Above, Below) = (double.PositiveInfinity, double.NegativeInfinity);
        long over = (long)Simd.Run(new CountLoop(this, values, border), 0, values.Length).A;
        (above, below) = (Above, Below);
        return over;
    }

    protected virtual long Total(Column values) => values.Length;

    /// <summary>The value from low to high that has so many of those, and k in all, ranked above it; or −∞.</summary>
    protected virtual double Select(Column values, double low, double high, long within, int k)
    {
        int count = 0;
        foreach (double value in values.Span)
        {
            _candidates[count] = value;
            count += (value >= low) & (value <= high) ? 1 : 0;
        }

        int rank = (int)Math.Clamp(count - 1 - within, -1, count - 1);
        return rank < 0 ? double.NegativeInfinity : OrderStatistics.Select(_candidates.Span[..count], rank);
    }

    private void Settle(double above, double below, double tieShare)
    {
        (Above, Below, TieShare) = (above, below, tieShare);
        _guess = !double.IsFinite(below) ? 0 : below + Math.Min((above - below) / 2, Math.Abs(below));
    }

    /// <summary>Counts the values over a border, and narrows its two neighbours.</summary>
    private readonly struct CountLoop(TopSplit split, Column values, double border) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV limit = TV.Broadcast(border), one = TV.Broadcast(1), infinity = TV.Broadcast(double.PositiveInfinity);
            TV count = default, above = infinity, below = -infinity;
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = values.Load<TV>(i), over = TV.Less(limit, value);
                count += over & one;
                above = TV.MinNative(above, TV.Choose(over, value, infinity));
                below = TV.MaxNative(below, TV.Choose(over, -infinity, value));
            }

            TV aboves = above, belows = below;
            double least = split.Above, most = split.Below;
            for (int lane = 0; lane < TV.Count; lane++)
            {
                least = double.MinNative(least, Simd.Lane(ref aboves, lane));
                most = double.MaxNative(most, Simd.Lane(ref belows, lane));
            }

            (split.Above, split.Below) = (least, most);
            return new(TV.Sum(count));
        }
    }
}
