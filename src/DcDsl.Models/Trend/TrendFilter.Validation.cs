using static System.FormattableString;

namespace DcDsl.Models;

// Choosing λ.
public sealed partial class TrendFilter
{
    private const int Folds = 5;

    // The search starts this far below the λ at which a typical step costs as much in the penalty as in the loss.
    private const double FirstShare = 1.0 / 16;

    // λ climbs by this factor, and the best one is then closed in on by its square root and its fourth root.
    private const double Climb = 4;

    // The climb ends after so many steps that bring nothing, if the loss is then level or clearly past its least.
    private const int Patience = 3;
    private const double Level = 1e-4;
    private const double ClearlyWorse = 1.5;

    // A factor of 1e24 is past anything that a double can tell from a polynomial.
    private const int MostClimbs = 40;

    /// <summary>
    /// The λ whose trend best predicts values that it has not seen: every fifth is left out in turn, and the loss of
    /// all those predictions is compared. Noise that is correlated from row to row makes it too small. Cancelling
    /// returns the best one so far.
    /// </summary>
    /// <param name="loss">The loss, of the fits and of the predictions.</param>
    /// <param name="penalty">The penalty at any λ.</param>
    /// <param name="options">The options of every solve.</param>
    /// <param name="cancellationToken">Ends the search early.</param>
    public double ChooseLambda<TLoss, TPenalty>(
        TLoss loss,
        Func<double, TPenalty> penalty,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        ArgumentNullException.ThrowIfNull(penalty);
        (int[] Places, TrendFilter Filter)[] folds = Split();
        List<(double Lambda, double Loss)> tried = [];
        double lambda = FirstShare * Balance(loss, penalty(1));
        for (int climbs = 0; climbs < MostClimbs && !HasPassedBest(tried); climbs++, lambda *= Climb)
        {
            Try(lambda);
        }

        foreach (double factor in (double[])[Math.Sqrt(Climb), Math.Sqrt(Math.Sqrt(Climb))])
        {
            double centre = Best(tried).Lambda;
            Try(centre * factor);
            Try(centre / factor);
        }

        return Best(tried).Lambda;

        bool IsWanted() => !cancellationToken.IsCancellationRequested;

        void Try(double candidate)
        {
            double[] misses = new double[_series.Values.Length];
            foreach ((int[] places, TrendFilter filter) in folds.TakeWhile(_ => IsWanted()))
            {
                double[] trend = filter.Fit(loss, penalty(candidate), options, cancellationToken).Trend;
                Array.ForEach(places, at => misses[at] = trend[_series.Timeline.RowAt(at)] - _series.Values[at]);
            }

            bool counts = IsWanted() && Array.TrueForAll(misses, double.IsFinite);
            tried.Add((candidate, counts ? loss.ValueOf(misses) : double.PositiveInfinity));
        }
    }

    private static (double Lambda, double Loss) Best(List<(double Lambda, double Loss)> tried) =>
        tried.MinBy(trial => trial.Loss);

    // The loss is level at small λ too, where the trend still goes through every value. That is not the end.
    private static bool HasPassedBest(List<(double Lambda, double Loss)> tried)
    {
        if (tried.Count <= Patience)
        {
            return false;
        }

        double[] last = [.. tried.TakeLast(Patience).Select(trial => trial.Loss)];
        bool hasMoved = Math.Abs(last[^1] - tried[0].Loss) > Level * tried[0].Loss;
        return last.Min() > ClearlyWorse * Best(tried).Loss || (hasMoved && last.Max() - last.Min() <= Level * last[0]);
    }

    /// <summary>The λ at which a typical step of the series costs as much in the penalty as in the loss.</summary>
    private double Balance<TLoss, TPenalty>(TLoss loss, TPenalty penalty)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        double step = TypicalStep();
        double balance = Cost(loss, _series.Values.Length) / Cost(penalty, _series.Start.Length - _order);
        return double.IsNormal(balance) && balance > 0 ? balance : 1;

        double Cost<T>(T function, int rows)
            where T : struct, IPenalty<T> => function.ValueOf([.. Enumerable.Repeat(step, rows)]) / rows;
    }

    /// <summary>The first and the last value stay in, as the trend has nothing to go on beyond them.</summary>
    private (int[] Places, TrendFilter Filter)[] Split()
    {
        int[] inner = [.. _series.KnownPlaces().Skip(1).SkipLast(1)];
        (int[] Places, TrendSeries Series)[] folds =
        [
            .. inner.Index().GroupBy(pair => pair.Index % Folds, pair => pair.Item)
                .Select(fold => (fold.ToArray(), _series.Without(fold))),
        ];
        return folds.Length > 1 && Array.TrueForAll(folds, fold => fold.Series.KnownPoints > _order)
            ? Array.ConvertAll(folds, fold =>
                (fold.Places, new TrendFilter(fold.Series, _order) { Schedule = Schedule, Shape = Shape }))
            : throw new ArgumentException(
                Invariant($"{_series.KnownPoints} values are too few to choose λ by validation, at order {_order}."));
    }
}
