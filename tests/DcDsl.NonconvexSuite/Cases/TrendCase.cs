using DcDsl.Models;

namespace DcDsl.NonconvexSuite;

/// <summary>A noisy broken line with 1 to 4 knots, for <c>TrendFilter</c> or for a bare <c>Search</c>.</summary>
internal sealed class TrendCase : Case
{
    private readonly double[] _y;
    private readonly double _weight, _delta;
    private readonly bool _isBare;

    public TrendCase(int seed)
        : base(seed, Flat.Sparse)
    {
        (int length, int count, double noise) = (Draw.Whole(40, 200), Draw.Whole(1, 4), Draw.Size(0.03, 1));
        int[] knots = [.. Draw.Some(count, (length / 5) - 2).Select(k => (5 * k) + Draw.Whole(4, 6))];
        double[] bends = Array.ConvertAll(knots, _ => Draw.Sign() * Draw.Between(0.3, 1.5));
        double slope = Draw.Normal();
        Planted =
        [
            .. Enumerable.Range(0, length)
                .Select(i => (slope * i) + knots.Zip(bends, (knot, bend) => bend * Math.Max(i - knot, 0)).Sum()),
        ];
        _y = Array.ConvertAll(Planted, value => value + (noise * Draw.Normal()));
        _delta = Draw.Has("spikes", 0.25) ? 2 * noise : 1e100;
        Array.ForEach(Draw.Some(_delta < 1e100 ? length / 20 : 0, length), i => _y[i] += Draw.Sign() * 20 * noise);

        // A knot past the cap costs 5 to 20 variances. A slope of the trimmed penalty can hold a line straight.
        Penalty = Penalty with { Cap = Draw.Size(0.02, 0.25), Trimmed = count };
        _weight = Penalty.Ranks
            ? 1 / (Draw.Size(1, 30) * noise * length)
            : Penalty.Value([1]) / (Draw.Size(5, 20) * noise * noise);
        _isBare = Draw.Has("bare", 0.5);
        Draw.Traits.Add($"knots {string.Join(' ', knots)} of {length}");
    }

    /// <summary>The best broken line with the planted knots, if that is lower than the planted one.</summary>
    public override double Target
    {
        get
        {
            double[] bends = Residuals(Planted)[_y.Length..];
            int[] knots = [.. Enumerable.Range(0, bends.Length).Where(i => Math.Abs(bends[i]) > 1e-6)];
            double[][] hinges =
                [.. _y.Select((_, i) => (double[])[1, i, .. knots.Select(knot => Math.Max(i - knot - 1.0, 0))])];
            return Math.Min(base.Target, Objective(Draw.Times(hinges, LeastSquares(hinges, _y))));
        }
    }

    public override Answer Solve<TPenalty>(TPenalty penalty) =>
        _delta < 1e100 ? Solve(new Huber(_delta, _weight), penalty) : Solve(new Squared(_weight), penalty);

    protected override double[] Residuals(double[] x)
    {
        double[] z = new double[(2 * x.Length) - 2];
        for (int i = 0; i < z.Length; i++)
        {
            int k = i - x.Length;
            z[i] = k < 0 ? x[i] - _y[i] : x[k + 2] - (2 * x[k + 1]) + x[k];
        }

        return z;
    }

    protected override double Loss(double[] z) =>
        (_weight * z.Take(_y.Length).Select(Math.Abs).Sum(s => s < _delta ? s * s / 2 : _delta * (s - (_delta / 2))))
        + Penalty.Value(z[_y.Length..]);

    private Answer Solve<TLoss, TPenalty>(TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        if (_isBare)
        {
            return Answer.Of(new TrendProblem<TLoss, TPenalty>(_y, 2, loss, penalty), _y, searches: true);
        }

        TrendFit fit = new TrendFilter(_y, order: 2).Fit(loss, penalty);
        return new(fit.Trend, fit.Result);
    }
}
