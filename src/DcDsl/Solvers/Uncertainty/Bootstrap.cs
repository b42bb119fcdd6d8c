using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>The covariance of the fits to resampled rows, each solved from the current point.</summary>
internal sealed class Bootstrap(Design design, UncertaintyOptions options, CancellationToken cancellation)
{
    // Past this share, the resamples that are left are too select a set to stand for all.
    private const double MostLostShare = 0.1;

    // Well above the tolerance of a solve, so that another point of a flat minimum does not count as a better one.
    private const double PlainFall = 1e-6;

    private readonly Resampler _resampler = new(design);
    private readonly Column _x = design.Sum.X;
    private (Evaluator Twin, AdaptiveSolver Solver)? _last;

    /// <summary>Returns null if the point is not a minimum.</summary>
    public Spread? Estimate()
    {
        double objective = design.Sum.Objective();
        bool falls = Solve().Objective < objective - (PlainFall * Math.Abs(objective));
        Column step = design.Sum.Gradient;
        design.Sum.Team.Add(_resampler.Twin.X, -1, _x, step);
        double[] move = falls && !design.IsRounding(step) ? step.Span.ToArray() : [];
        Spread spread = Scatter([.. Enumerable.Range(0, options.Resamples).Select(Fit)]);
        return Enumerable.Range(0, move.Length).Except(spread.Unstable).Any(IsFar) ? null : spread;

        bool IsFar(int j) => Math.Abs(move[j]) > Spread.PlainDistance * Math.Sqrt(spread.Covariance[j, j]);
    }

    /// <summary>The fit to one resample, with NaN for each unknown that it does not settle.</summary>
    private double[] Fit(int index)
    {
        _resampler.Draw(options.Seed, index);
        SolveResult result = Solve();
        _resampler.Twin.Spheres?.Normalise();
        double[] fit = _resampler.Twin.X.Span.ToArray();
        if (result.Status != SolveStatus.Converged)
        {
            Array.Fill(fit, double.NaN);
        }
        else if (result.Rank != fit.Length)
        {
            Array.ForEach(_resampler.Undetermined(), j => fit[j] = double.NaN);
        }

        return fit;
    }

    private SolveResult Solve()
    {
        Evaluator twin = _resampler.Twin;
        _last = _last is { } last && last.Twin == twin ? last : (twin, new AdaptiveSolver(twin, new()));
        twin.MoveTo(_x.Span);
        SolveResult result = _last.Value.Solver.Solve(new Run(null, cancellation));
        cancellation.ThrowIfCancellationRequested();
        return result;
    }

    /// <summary>Each unknown is centred and scaled over its own fits, which keeps the matrix semidefinite.</summary>
    private Spread Scatter(double[][] fits)
    {
        List<int> unstable = [];
        for (int j = 0; j < _x.Length; j++)
        {
            double[] moves = [.. fits.Select(fit => fit[j] - _x[j]).Where(double.IsFinite)];
            bool isStable = fits.Length - moves.Length <= MostLostShare * fits.Length;
            double mean = isStable ? moves.Average() : 0, root = Math.Sqrt(moves.Length - 1);
            foreach (double[] fit in fits)
            {
                fit[j] = isStable && double.IsFinite(fit[j]) ? (fit[j] - _x[j] - mean) / root : 0;
            }

            if (!isStable)
            {
                unstable.Add(j);
            }
        }

        double[,] covariance = new double[_x.Length, _x.Length];
        Array.ForEach(fits, fit => Spread.AddSquare(covariance, 1, fit));
        return new Spread(covariance, [.. unstable]);
    }
}
