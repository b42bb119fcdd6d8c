using System.Runtime.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>The sum of the K largest |z|.</summary>
internal sealed class LargestSmoother(int length) : NormSmoother<LargestL1>
{
    private readonly TopThreshold _threshold = new(length);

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
