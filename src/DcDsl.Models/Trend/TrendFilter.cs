using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// Trend filtering of an evenly spaced series: minimises loss(x − y) + penalty(Dᴺx). Under a sparse penalty, order 1
/// gives steps, order 2 a broken line and order 3 joined parabolas.
/// </summary>
public sealed class TrendFilter
{
    private const TrendShape AllShapes =
        TrendShape.Rising | TrendShape.Falling | TrendShape.Convex | TrendShape.Concave;

    private readonly double[] _filled;
    private readonly double[] _weights;
    private readonly int _order;

    /// <summary>A filter of the given order, N. A NaN in the series is a gap, which the trend fills.</summary>
    public TrendFilter(double[] series, int order)
    {
        Require.FiniteOrMissing(series);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(order);
        int[] known = [.. Enumerable.Range(0, series.Length).Where(i => !double.IsNaN(series[i]))];
        if (known.Length <= order)
        {
            throw new ArgumentException(
                Invariant($"Order {order} needs more than {order} values, but the series has {known.Length}."),
                nameof(series));
        }

        _order = order;
        _filled = Interpolate(series, known);
        _weights = Array.ConvertAll(series, value => double.IsNaN(value) ? 0.0 : 1.0);
    }

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; init; } = new AdaptiveSchedule();

    /// <summary>
    /// What the trend must do, under the adaptive schedule. With a penalty whose λ is 0, that is all that shapes it.
    /// </summary>
    public TrendShape Shape
    {
        get;
        init => field = (value & ~AllShapes) == 0 ? value : throw new ArgumentOutOfRangeException(nameof(Shape));
    }

    /// <summary>Fits the trend. Cancelling returns the best one so far.</summary>
    public TrendFit Fit<TLoss, TPenalty>(
        TLoss loss, TPenalty penalty, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        Problem problem = Create(loss, penalty);
        (var lossTerm, var penaltyTerm) = ((Term<TLoss>)problem.Terms[0], (Term<TPenalty>)problem.Terms[1]);
        var solver = new SignalSolver(_filled, _filled.Length, radii: [0, 2, 10], options, cancellationToken);
        (double[] trend, SolveResult result) = solver.Solve<TPenalty>(problem, l1 => Create(loss, l1));
        if (!lossTerm.HasConvexPenalty)
        {
            // A heavy penalty can pull a rough start past the reach of a flat loss, which never pulls it back. So the
            // fit under an L1 loss is tried and, if most rows are still out of reach, a far stiffer one.
            (trend, result) = FromConvexFit(lossWeight: 1);
            if (2 * lossTerm.IgnoredRows(trend).Length > trend.Length)
            {
                (trend, result) = FromConvexFit(lossWeight: 1e-3);
            }
        }

        int[] ignored = [.. lossTerm.IgnoredRows(trend).Where(row => _weights[row] > 0)];
        return new TrendFit(trend, Knots(penaltyTerm.Residuals(trend), trend), ignored, result);

        (double[], SolveResult) FromConvexFit(double lossWeight)
        {
            L1 convexLoss = Tangent.Of(lossTerm, _filled);
            Problem convex = penaltyTerm.HasConvexPenalty
                ? Create(convexLoss, penalty)
                : Create(convexLoss, Tangent.Of(penaltyTerm, _filled));
            convex.Terms[0].Weight = lossWeight;
            return solver.Improve((trend, result), problem, convex);
        }
    }

    /// <summary>Enough evenly spread rows to take a typical size from.</summary>
    private static IEnumerable<int> Spread(int length) =>
        Enumerable.Range(0, Math.Min(length, 499)).Select(k => (int)((long)k * length / Math.Min(length, 499)));

    private static double[] Interpolate(double[] series, int[] known)
    {
        double[] filled = [.. series];
        filled.AsSpan(..known[0]).Fill(series[known[0]]);
        filled.AsSpan(known[^1]..).Fill(series[known[^1]]);
        foreach ((int from, int to) in known.Zip(known.Skip(1)))
        {
            for (int i = from + 1; i < to; i++)
            {
                filled[i] = double.Lerp(series[from], series[to], (double)(i - from) / (to - from));
            }
        }

        return filled;
    }

    private Problem Create<TLoss, TPenalty>(TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        Problem problem = Shape == TrendShape.None
            ? new TrendProblem<TLoss, TPenalty>(_filled, _order, loss, penalty)
            : ShapedTrendProblem<TLoss, TPenalty>.For(_filled, _order, Shape, loss, penalty);
        problem.Schedule = Schedule;
        if (_weights.Contains(0))
        {
            problem.Terms[0].SetRowWeights(_weights);
        }

        return problem;
    }

    /// <summary>
    /// The differences that stand clear of the solver's tolerance and of rounding in the trend itself.
    /// </summary>
    private int[] Knots(double[] differences, double[] trend)
    {
        double tolerance = 1e-6 * Medians.Scale(Spread(trend.Length - 1).Select(i => _filled[i + 1] - _filled[i]));
        double rounding = Math.ScaleB(1e-15, _order) * Medians.Scale(Spread(trend.Length).Select(i => trend[i]));

        // A long, smooth trend bends by differences far below the tolerance. They count if they stand out: most
        // differences should be 0, so their median shows the solver's error.
        double error = Medians.Of([.. Spread(differences.Length).Select(i => Math.Abs(differences[i]))]);
        double largest = Math.Abs(TensorPrimitives.MaxMagnitude<double>(differences));
        double standingOut = Math.Max(1e-3 * largest, 1e3 * Math.Max(error, rounding));
        double floor = Math.Max(rounding, Math.Min(tolerance, standingOut));
        IEnumerable<int> rows = Enumerable.Range(0, differences.Length);
        return [.. rows.Where(row => Math.Abs(differences[row]) > floor).Select(row => row + (_order + 1) / 2)];
    }
}
