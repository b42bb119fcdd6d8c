using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>A penalty that works row by row.</summary>
internal abstract class FusedSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    private bool? _isNonNegative;

    /// <summary>
    /// Probed over the whole range of doubles. It only decides whether a failing trial may end early.
    /// </summary>
    internal override bool IsNonNegative => _isNonNegative ??= ProbeNonNegative();

    internal override void Use(in TPenalty penalty)
    {
        base.Use(in penalty);
        _isNonNegative = null;
    }

    internal override double Envelope(RowState rows, double bound) =>
        rows.Team.Run(new EnvelopeLoop(this, rows), rows.Count).A;

    internal override double Steepness(double size)
    {
        double origin = ValueAt(0), steepest = 0;
        bool hasWall = false;
        for (double z = size * 1e-12; z < 20 * size || (steepest == 0 && z < 1e300); z *= 100)
        {
            steepest = Math.Max(steepest, Math.Max(Chord(z), Chord(-z)));
            if (z == 0)
            {
                break;
            }
        }

        // A wall has no slope of its own. The multipliers find the one that it needs.
        return steepest == 0 && hasWall ? 1 : steepest;

        double Chord(double z)
        {
            double rise = Math.Abs(ValueAt(z) - origin);
            hasWall |= !double.IsFinite(rise);
            return double.IsFinite(rise) && rise > 1e-10 * Math.Abs(origin) ? rise / Math.Abs(z) : 0;
        }
    }

    internal override void Prox(RowState rows) => Simd.Run(new ProxLoop(this, rows), 0, rows.Count);

    internal override void FindIgnored(RowState rows, List<int> ignored)
    {
        double origin = ValueAt(0);
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i], value = ValueAt(z);
            bool flat = value == ValueAt(2 * z) && value == ValueAt(z * (1 - 1e-12));
            if (flat && value > origin && double.IsFinite(value))
            {
                ignored.Add(i);
            }
        }
    }

    /// <summary>The penalty of one row.</summary>
    private protected abstract double ValueAt(double z);

    private bool ProbeNonNegative()
    {
        bool result = ValueAt(0) >= 0;
        for (double z = 1e-100; z < 1e100 && result; z *= 4)
        {
            result = ValueAt(z) >= 0 && ValueAt(-z) >= 0;
        }

        return result;
    }

    private readonly struct EnvelopeLoop(Smoother<TPenalty> smoother, RowState rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column z = rows.Residuals, weights = rows.Weights, slopes = rows.Slopes, numbers = smoother.Numbers;
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                sum +=
                    weights.Load<TV>(i) * TPenalty.Envelope(in smoother.Penalty, numbers, z.Load<TV>(i), out TV slope);
                slopes.Store(i, slope);
            }

            return new(TV.Sum(sum));
        }
    }

    private readonly struct ProxLoop(Smoother<TPenalty> smoother, RowState rows) : ILoop
    {
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            for (int i = start; i < end; i += TV.Count)
            {
                rows.Residuals.Store(
                    i, TPenalty.Prox(in smoother.Penalty, smoother.Numbers, rows.Residuals.Load<TV>(i)));
            }

            return default;
        }
    }
}
