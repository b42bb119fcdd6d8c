using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>A penalty that works row by row.</summary>
internal abstract class FusedSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    // Chords from 0 are tried at lengths this factor apart, from a tiny share of the residuals to well past them.
    private const double ChordGrowth = 100;
    private const double ShortestChord = 1e-12;
    private const double LongestChord = 20;

    // A rise under this share of the value at 0 has too few digits to give a slope.
    private const double LeastRise = 1e-10;

    // A row is past a cap only if it would still be a little nearer.
    private const double CapMargin = 1e-12;

    // The signs of the values are probed between this size and its inverse, whose squares are still finite.
    private const double FarthestProbe = 1e100;

    private bool? _isNonNegative;

    /// <summary>
    /// Probed, as a penalty of the user's does not say.
    /// </summary>
    internal override bool IsNonNegative =>
        _isNonNegative ??= ValueAt(0) >= 0 && StaysAbove(0, 1) && StaysAbove(0, -1);

    internal override bool RisesFromZero => StaysAbove(ValueAt(0), 1);

    internal override void Use(in TPenalty penalty)
    {
        base.Use(in penalty);
        _isNonNegative = null;
    }

    internal override double Envelope(RowState rows, double bound) =>
        rows.Team.Run(new EnvelopeLoop(this, rows), rows.Count).A;

    internal sealed override double Augmented(RowState rows) => rows.Team.Run(new RowLoop(this, rows), rows.Count).A;

    internal override double Steepness(double size)
    {
        double origin = ValueAt(0), steepest = 0;
        bool hasWall = false;
        double longest = LongestChord * size;
        for (double z = ShortestChord * size; z < longest || (steepest == 0 && z < 1 / Simd.Tiny); z *= ChordGrowth)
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
            return double.IsFinite(rise) && rise > LeastRise * Math.Abs(origin) ? rise / Math.Abs(z) : 0;
        }
    }

    internal sealed override double RowValue(double z) => ValueAt(z);

    internal override void Prox(RowState rows) => Simd.Run(new ProxLoop(this, rows), 0, rows.Count);

    internal override void FindIgnored(RowState rows, List<int> ignored)
    {
        double origin = ValueAt(0);
        for (int i = 0; i < rows.Count; i++)
        {
            double z = rows.Residuals[i], value = ValueAt(z);
            bool flat = value == ValueAt(2 * z) && value == ValueAt(z * (1 - CapMargin));
            if (flat && value > origin && double.IsFinite(value))
            {
                ignored.Add(i);
            }
        }
    }

    /// <summary>The penalty of one row.</summary>
    private protected abstract double ValueAt(double z);

    private bool StaysAbove(double floor, double sign)
    {
        bool result = true;
        for (double z = 1 / FarthestProbe; z < FarthestProbe && result; z *= 4)
        {
            result = ValueAt(sign * z) >= floor;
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

    private readonly struct RowLoop(Smoother<TPenalty> smoother, RowState rows) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            Column z = rows.Residuals, y = rows.Multipliers, weights = rows.Weights, numbers = smoother.Numbers;
            TV sum = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV multiplier = TPenalty.IsSmooth ? default : y.Load<TV>(i);
                RowValue<TV> row = TPenalty.Augmented(in smoother.Penalty, numbers, z.Load<TV>(i), multiplier);
                sum += weights.Load<TV>(i) * row.Value;
                row.Store(rows, i);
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
