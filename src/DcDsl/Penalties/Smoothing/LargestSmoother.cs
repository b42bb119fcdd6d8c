using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>The sum of the K largest |z|.</summary>
internal sealed class LargestSmoother(int length) : NormSmoother<LargestL1>
{
    private readonly TopThreshold _threshold = new(length);

    internal override double KinkLevel => _threshold.Last;

    internal override void Check(in LargestL1 penalty, int rows)
    {
        if (penalty.K > rows)
        {
            throw Require.Range("K", $"at most the number of rows, {rows}", penalty.K);
        }
    }

    internal override LargestL1 ForSample(double share) => new((int)Math.Ceiling(Penalty.K * share), Penalty.Lambda);

    internal override void Reset() => _threshold.Reset();

    internal override double Steepness(double size) => Penalty.K == 0 ? 0 : Penalty.Lambda;

    internal override double Value(RowState rows)
    {
        if (!_threshold.Rank(rows.Residuals, Penalty.K))
        {
            return double.NaN;
        }

        double sum = 0, border = _threshold.Split.Below;
        foreach (double size in _threshold.Sizes.Span)
        {
            sum += size > border ? size : size == border ? size * _threshold.Split.TieShare : 0;
        }

        return Penalty.Lambda * sum;
    }

    /// <summary>1/μ on the rows whose share is moving. Above a threshold of 0 their shares have a fixed sum.</summary>
    internal override void Curvature(RowState rows, Column result)
    {
        for (int i = 0; i < rows.Count; i++)
        {
            double size = Math.Abs(rows.ConvexSlopes[i]);
            result[i] = size < Penalty.Lambda && (size > 0 || _threshold.Last == 0) ? 1 / Smoothing : 0;
        }
    }

    internal override void Couple(RowState rows, in Prediction prediction, Column curvatures, Coupling result)
    {
        if (_threshold.Last == 0)
        {
            return;
        }

        double lowestIn = double.PositiveInfinity, highestOut = 0, lambda = Penalty.Lambda;
        int moving = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double size = Math.Abs(Shifted(rows, i));
            bool isIn = Math.Abs(rows.ConvexSlopes[i]) > lambda / 2;
            lowestIn = isIn ? Math.Min(lowestIn, size) : lowestIn;
            highestOut = isIn ? highestOut : Math.Max(highestOut, size);
            moving += curvatures[i] > 0 ? 1 : 0;
        }

        // With no tie, any threshold between the two sides will do, and the kink is half way.
        double level = moving > 1 || double.IsInfinity(lowestIn) ? _threshold.Last : (lowestIn + highestOut) / 2;
        for (int i = 0; i < rows.Count; i++)
        {
            double t = Shifted(rows, i);
            if (moving > 1 && curvatures[i] > 0)
            {
                result.Add(i, Math.CopySign(1, t));
                continue;
            }

            double predicted = Math.Clamp(Math.CopySign(1, t) * prediction.Slopes[i], 0, lambda);
            double miss = Math.Abs(rows.ConvexSlopes[i]) - predicted;
            curvatures[i] = prediction.Secant(miss, lambda * Penalty.K / rows.Count, Math.Abs(t) - level, Smoothing);
        }

        result.Close(Smoothing * prediction.Secant(0, lambda / moving, level, Smoothing));
    }

    /// <summary>The shares add up to K only so accurately, and the plane may lie that much too high.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes) =>
        base.Support(rows, slopes, reach, changes) + (2 * TopThreshold.Accuracy * Value(rows));

    internal override double DualNorm(double largest, double total) => Math.Max(largest, total / Penalty.K);

    private protected override double Project(Team team, Column t, Column q)
    {
        if (Penalty.Lambda == 0)
        {
            team.Clear(q);
            return 0;
        }

        double width = Smoothing * Penalty.Lambda, theta = _threshold.Find(t, Penalty.K, width);
        Totals sums = team.Run(new ShareLoop(t, q, theta, width, Penalty.Lambda), t.Length);

        // The last part is zero for the exact θ, and cancels the first-order effect of its rounding.
        return Penalty.Lambda * (sums.A + (theta * (Penalty.K - sums.B)));
    }

    private readonly struct ShareLoop(Column t, Column q, double theta, double width, double lambda) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV level = TV.Broadcast(theta), scale = TV.Broadcast(1 / width), half = TV.Broadcast(width / 2);
            TV sum = default, shares = default;
            for (int i = start; i < end; i += TV.Count)
            {
                TV value = t.Load<TV>(i), share = TopThreshold.Share(value, level, scale);
                sum += share * (TV.Abs(value) - (half * share));
                shares += share;
                q.Store(i, TV.CopySign(share * TV.Broadcast(lambda), value));
            }

            return new(TV.Sum(sum), TV.Sum(shares));
        }
    }
}
