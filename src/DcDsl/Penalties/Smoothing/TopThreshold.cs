using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// The θ ≥ 0 with Σ clip((|z| − θ)/width, 0, 1) = K, or 0 if the sum at 0 is less. It gives the envelope of the sum of
/// the K largest |z| without a sort.
/// </summary>
internal class TopThreshold(int rows, TopSplit? split = null)
{
    /// <summary>The relative rounding in a long sum of shares.</summary>
    public const double Accuracy = 1e-13;

    private const int WarmSteps = 3;
    private const int MostSteps = 100;

    /// <summary>Scratch for the values that are ranked.</summary>
    public Column Sizes { get; } = Column.Allocate(rows);

    public TopSplit Split { get; } = split ?? new(rows);

    /// <summary>The last θ, from which the next search starts.</summary>
    public double Last { get; private set; }

    public void Reset()
    {
        Last = 0;
        Split.Reset();
    }

    /// <summary>Ranks |z|. Returns false if some z is not finite.</summary>
    public bool Rank(Column z, int k)
    {
        bool finite = WriteSizes(z);
        if (finite)
        {
            Split.Find(Sizes, k);
        }

        return finite;
    }

    /// <summary>
    /// Newton's method on the piecewise linear sum; if that is slow, inside a bracket found by ranking.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public double Find(Column z, int k, double width)
    {
        double low = 0, high = double.PositiveInfinity, theta = Last;
        for (int step = 0; step < MostSteps; step++)
        {
            Totals sums = Clip(z, theta, width);
            double excess = sums.A - k, moving = sums.B;
            if (excess == 0 || (excess < 0 && theta == 0) || (moving > 0 && Math.Abs(excess) < Accuracy * (1 + k)))
            {
                break;
            }

            (low, high) = excess > 0 ? (theta, high) : (low, theta);
            if (step < WarmSteps && (moving == 0 || step == WarmSteps - 1))
            {
                if (!Rank(z, k))
                {
                    return double.NaN;
                }

                if (Split.Above - Split.Below >= width)
                {
                    return Last = Math.Max(Split.Below, 0);
                }

                (low, high) = (Math.Max(low, Split.Below - width), Math.Min(high, Split.Above));
                step = WarmSteps;
            }

            double next = Math.Max(theta + (excess * width / moving), 0);
            next = (next > low || next == 0) && next >= low && next < high ? next : (low + high) / 2;
            if (next == theta || !double.IsFinite(next))
            {
                break;
            }

            theta = next;
        }

        return Last = theta;
    }

    /// <summary>Writes |z| as the values to rank. Returns false if some z is not finite.</summary>
    public virtual bool WriteSizes(Column z) => Simd.Run(new SizeLoop(z, Sizes), 0, z.Length).A == 0;

    /// <summary>The sum of the shares, and the number of them strictly between 0 and 1.</summary>
    public virtual Totals Clip(Column z, double theta, double width) =>
        Simd.Run(new ClipLoop(z, theta, 1 / width), 0, z.Length);

    /// <summary>clip((|z| − θ)/width, 0, 1).</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Share<TV>(TV z, TV theta, TV inverseWidth)
        where TV : unmanaged, ILanes<TV> => Simd.Clamp((TV.Abs(z) - theta) * inverseWidth, default, TV.Broadcast(1));

    private readonly struct ClipLoop(Column z, double theta, double inverseWidth) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV level = TV.Broadcast(theta), scale = TV.Broadcast(inverseWidth), one = TV.Broadcast(1);
            TV sum = default, moving = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV share = Share(z.Load<TV>(i), level, scale);
                sum += share;
                moving += TV.Less(default, share * (one - share)) & one;
            }

            return new(TV.Sum(sum), TV.Sum(moving));
        }
    }

    private readonly struct SizeLoop(Column z, Column sizes) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV poison = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = z.Load<TV>(i);
                sizes.Store(i, TV.Abs(value));
                poison += value - value;
            }

            return new(TV.Sum(poison));
        }
    }
}
