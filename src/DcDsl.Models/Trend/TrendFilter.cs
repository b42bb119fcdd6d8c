using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// Trend filtering of a series: minimises loss(x − y) + penalty(Dᴺx). Under a sparse penalty, order 1
/// gives steps, order 2 a broken line and order 3 joined parabolas.
/// </summary>
public sealed partial class TrendFilter
{
    private const TrendShape AllShapes =
        TrendShape.Rising | TrendShape.Falling | TrendShape.Convex | TrendShape.Concave;

    private readonly TrendSeries _series;
    private readonly int _order;

    /// <summary>
    /// A filter of the given order, N, for an evenly spaced series. A NaN in it is a gap, which the trend fills.
    /// </summary>
    public TrendFilter(double[] series, int order)
        : this(Arrange(series, times: null), order)
    {
    }

    /// <summary>
    /// A filter for a series whose times are in any order and at any spacing; rows at one time share their trend.
    /// Differences are taken per median step, so on even times a λ means what it does without them.
    /// </summary>
    public TrendFilter(double[] series, double[] times, int order)
        : this(Arrange(series, times ?? throw new ArgumentNullException(nameof(times))), order)
    {
    }

    private TrendFilter(TrendSeries series, int order)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(order);
        if (series.KnownPoints <= order)
        {
            throw new ArgumentException(
                Invariant($"Order {order} needs more than {order} values, but the series has {series.KnownPoints}") +
                (series.KnownPlaces().Count() > series.KnownPoints ? " at different times." : "."),
                nameof(series));
        }

        (_series, _order) = (series, order);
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
        (double[] start, Timeline timeline) = (_series.Start, _series.Timeline);
        Problem problem = Create(loss, penalty);
        (var lossTerm, var penaltyTerm) = ((Term<TLoss>)problem.Terms[0], (Term<TPenalty>)problem.Terms[1]);
        var solver = new SignalSolver(start, start.Length, radii: [0, 2, 10], options, cancellationToken)
        {
            ExchangesKnots = !penaltyTerm.HasConvexPenalty && Schedule is AdaptiveSchedule,
        };
        (double[] trend, SolveResult result) = solver.Solve<TPenalty>(problem, l1 => Create(loss, l1));
        if (!lossTerm.HasConvexPenalty)
        {
            // A heavy penalty can pull a rough start past the reach of a flat loss, which never pulls it back. So the
            // fit under an L1 loss is tried and, if most rows are still out of reach, a far stiffer one.
            (trend, result) = FromConvexFit(lossWeight: 1);
            if (2 * lossTerm.IgnoredRows(trend).Length > lossTerm.Rows)
            {
                (trend, result) = FromConvexFit(lossWeight: 1e-3);
            }
        }

        double[] byRow = new double[lossTerm.Rows];
        for (int place = 0; place < byRow.Length; place++)
        {
            byRow[timeline.RowAt(place)] = trend[timeline.PointAt(place)];
        }

        int[] knots = [.. Knots(penaltyTerm.Residuals(trend), trend).Select(timeline.RowOf).Order()];
        IEnumerable<int> ignored =
            lossTerm.HasConvexPenalty ? [] : lossTerm.IgnoredRows(trend).Where(place => _series.Weights[place] > 0);
        return new TrendFit(byRow, knots, [.. ignored.Select(timeline.RowAt).Order()], result);

        (double[], SolveResult) FromConvexFit(double lossWeight)
        {
            L1 convexLoss = Tangent.Of(lossTerm, start);
            Problem[] easier = penaltyTerm.HasConvexPenalty
                ? [Create(convexLoss, penalty)]
                : [Create(convexLoss, Tangent.Of(penaltyTerm, start)), Create(convexLoss, penalty)];
            Array.ForEach(easier, each => each.Terms[0].Weight = lossWeight);
            return solver.Improve((trend, result), problem, easier);
        }
    }

    /// <summary>Enough evenly spread rows to take a typical size from.</summary>
    private static IEnumerable<int> Spread(int length) =>
        Enumerable.Range(0, Math.Min(length, 499)).Select(k => (int)((long)k * length / Math.Min(length, 499)));

    private static TrendSeries Arrange(double[] series, double[]? times)
    {
        Require.FiniteOrMissing(series);
        if (times is not null)
        {
            Require.Length(times, series.Length, "value of the series");
            Require.Finite(times);
        }

        return new TrendSeries([.. series], times is null ? new Timeline(series.Length) : new Timeline(times));
    }

    private Problem Create<TLoss, TPenalty>(TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        (double[] values, Timeline timeline) = (_series.Values, _series.Timeline);
        var shape = new ShapeTerms(Shape, timeline.Points);
        Problem problem = (timeline.IsEven, Shape) switch
        {
            (true, TrendShape.None) => new TrendProblem<TLoss, TPenalty>(values, _order, loss, penalty),
            (true, _) =>
                shape.ApplyTo(new ShapedTrendProblem<TLoss, TPenalty>(values, _order, shape.BendOrder, loss, penalty)),
            (false, TrendShape.None) => new UnevenTrendProblem<TLoss, TPenalty>(
                timeline.Picks(), values, timeline.Differences(_order), loss, penalty),
            (false, _) => shape.ApplyTo(new UnevenShapedTrendProblem<TLoss, TPenalty>(
                timeline.Picks(), values, timeline.Differences(_order), timeline.Differences(shape.BendOrder), loss,
                penalty)),
        };
        problem.Schedule = Schedule;
        if (_series.Weights.Contains(0))
        {
            problem.Terms[0].SetRowWeights(_series.Weights);
        }

        return problem;
    }

    private double TypicalStep() =>
        Medians.Scale(Spread(_series.Start.Length - 1).Select(i => _series.Start[i + 1] - _series.Start[i]));

    /// <summary>
    /// The differences that stand clear of the solver's tolerance and of rounding in the trend itself.
    /// </summary>
    private int[] Knots(double[] differences, double[] trend)
    {
        double tolerance = 1e-6 * TypicalStep();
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
