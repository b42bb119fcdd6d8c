using DcDsl.Evaluation;

namespace DcDsl;

/// <summary>
/// Intervals that follow the curvature of the model (Bates and Watts, 1988). One unknown is held at one value after
/// another while the rest are fitted, until the root of the rise in the deviance meets the critical value.
/// </summary>
public sealed class ProfileLikelihood
{
    // The distance grows so often before a side counts as open: to about 1e12 standard errors or, with no error to go
    // by, in longer strides to 1e35 times the estimate.
    private const int MostStrides = 40;
    private const double Growth = 2;
    private const double BlindGrowth = 8;
    private const int MostRefinements = 60;

    // An end is found when the root is within this share of the critical value.
    private const double Accuracy = 1e-7;

    // A fall in the deviance by more than this is no error of the solve, but another minimum.
    private const double PlainFall = 0.01;

    private readonly Problem _problem;
    private readonly double[] _x;
    private readonly double[] _lower;
    private readonly double[] _upper;
    private readonly Uncertainty _uncertainty;
    private readonly double _least;
    private readonly double _dispersion;

    /// <summary>Takes a problem under squares or a log-likelihood, and its answer.</summary>
    public ProfileLikelihood(Problem problem, double[] x)
    {
        ArgumentNullException.ThrowIfNull(problem);
        (_problem, _x, _least) = (problem, [.. Require.Given(x)], problem.Objective(x));
        var bounds = problem.Evaluator.Domain.Bounds;
        _lower = [.. x.Select((_, j) => bounds?.Lower[j] ?? double.NegativeInfinity)];
        _upper = [.. x.Select((_, j) => bounds?.Upper[j] ?? double.PositiveInfinity)];

        // A loss with no likelihood would be bootstrapped, to no purpose.
        Likelihood? likelihood =
            new TermRoles(problem.Evaluator) is { IsPenalised: false } roles ? roles.Likelihood : null;
        _uncertainty = likelihood is null
            ? new(_x, new NoErrorReason[x.Length], (_, _) => double.NaN)
            : problem.EstimateUncertainty(x);
        _dispersion = likelihood is not { } known ? double.NaN
            : known.Factor * (known.HasKnownScale ? 1 : Math.Pow(_uncertainty.ResidualScale, 2));
    }

    /// <summary>
    /// What solves in place of the problem, where that stands for another only near the answer. It is given a start
    /// and the place of the unknown to hold. It leaves the answer in the start, and returns the objective.
    /// </summary>
    public Func<double[], int, CancellationToken, double>? Refit { get; init; }

    /// <summary>The interval of one unknown. The problem is solved a dozen times or so, and keeps its bounds.</summary>
    /// <param name="index">Its place in x.</param>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public ProfileInterval Interval(int index, double level = 0.95, CancellationToken cancellationToken = default)
    {
        ArgumentOutOfRangeException.ThrowIfNegative(index);
        ArgumentOutOfRangeException.ThrowIfGreaterThanOrEqual(index, _x.Length);
        double reach =
            FitReport.CriticalValue(level, _uncertainty.HasKnownScale ? null : _uncertainty.DegreesOfFreedom ?? 0);
        try
        {
            (double lower, IntervalEnd lowerEnd) = Side(index, _lower[index], reach, cancellationToken);
            (double upper, IntervalEnd upperEnd) = Side(index, _upper[index], reach, cancellationToken);
            return new(lower, upper, lowerEnd, upperEnd);
        }
        finally
        {
            _problem.SetBounds(_lower, _upper);
        }
    }

    private (double Value, IntervalEnd End) Side(int j, double bound, double reach, CancellationToken cancellation)
    {
        if (double.IsNaN(_dispersion + reach) || _dispersion == 0 || bound == _x[j])
        {
            return bound == _x[j] ? (bound, IntervalEnd.Bound)
                : _dispersion == 0 ? (_x[j], IntervalEnd.Likelihood)
                : (double.NaN, IntervalEnd.Unknown);
        }

        double error = _uncertainty.StandardErrors[j];
        double step = error > 0 ? reach * error / 2 : _x[j] != 0 ? Math.Abs(_x[j]) / 16 : 1e-6;
        Point inner = new(_x, 0);
        for (int k = 0; k < MostStrides; k++, step *= error > 0 ? Growth : BlindGrowth)
        {
            double value = Math.Clamp(_x[j] + Math.CopySign(step, bound - _x[j]), _lower[j], _upper[j]);
            Point outer = Hold(j, value, inner, cancellation);
            if (outer.Root < 0)
            {
                return (double.NaN, IntervalEnd.Unknown);
            }

            if (outer.Root >= reach)
            {
                return (Cross(j, inner, outer, reach, cancellation), IntervalEnd.Likelihood);
            }

            if (value == bound)
            {
                break;
            }

            inner = outer;
        }

        return (bound, double.IsFinite(bound) ? IntervalEnd.Bound : IntervalEnd.Open);
    }

    /// <summary>
    /// False position, on a root that is nearly linear, with a halving at every third step in case it is not.
    /// </summary>
    private double Cross(int j, Point inner, Point outer, double reach, CancellationToken cancellation)
    {
        Point next = outer;
        for (int k = 1; k <= MostRefinements && Math.Abs(next.Root - reach) > Accuracy * reach; k++)
        {
            double share =
                k % 3 == 0 || double.IsInfinity(outer.Root) ? 0.5 : (reach - inner.Root) / (outer.Root - inner.Root);
            next = Hold(j, double.Lerp(inner.X[j], outer.X[j], share), inner, cancellation);
            (inner, outer) = next.Root < reach ? (next, outer) : (inner, next);
        }

        return next.X[j];
    }

    private Point Hold(int j, double value, Point from, CancellationToken cancellation)
    {
        double[] x = [.. from.X];
        x[j] = value;
        double rise = 2 * ((Refit ?? Solve)(x, j, cancellation) - _least) / _dispersion;
        cancellation.ThrowIfCancellationRequested();
        return new(
            x, double.IsNaN(rise) ? double.PositiveInfinity : rise < -PlainFall ? -1 : Math.Sqrt(Math.Max(rise, 0)));
    }

    private double Solve(double[] x, int held, CancellationToken cancellation)
    {
        (double[] lower, double[] upper) = ([.. _lower], [.. _upper]);
        lower[held] = upper[held] = x[held];
        _problem.SetBounds(lower, upper);
        SolveResult result = _problem.Solve(x, null, cancellation);
        return result.Status == SolveStatus.Infeasible ? double.PositiveInfinity : result.Objective;
    }

    /// <summary>A fit with one unknown held, and the root of the rise in its deviance; −1 if that fell.</summary>
    private sealed record Point(double[] X, double Root);
}
