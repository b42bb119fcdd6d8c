using System.Numerics.Tensors;
using System.Runtime.InteropServices;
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

    private readonly Column _x = design.Sum.X;

    public Spread Estimate()
    {
        double objective = design.Sum.Objective();
        Refitter first = Hire();
        bool falls = first.Solve().Objective < objective - (PlainFall * Math.Abs(objective));
        Column step = design.Sum.Gradient;
        design.Sum.Team.Add(first.Resampler.Twin.X, -1, _x, step);
        double[] move = falls && !design.IsRounding(step) ? step.Span.ToArray() : [];
        Spread spread = Scatter(Fit(first));
        return Enumerable.Range(0, move.Length).Except(spread.Unstable).Any(IsFar)
            ? Spread.None(NoErrorReason.NotAtMinimum)
            : spread;

        bool IsFar(int j) => Math.Abs(move[j]) > Spread.PlainDistance * Math.Sqrt(spread.Entry(j, j));
    }

    private Refitter Hire() => Refitter.For(new(design, options.Seed), new Run(null, cancellation));

    private double[][] Fit(Refitter first)
    {
        (double[][] fits, int last) = (new double[options.Resamples][], -1);
        Refitter[] workers =
            [first, .. Enumerable.Range(1, Math.Min(options.Threads, fits.Length) - 1).Select(_ => Hire())];
        Team.RunWorkers(workers.Length, k => workers[k].Work(() => Interlocked.Increment(ref last), fits));
        return fits;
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
        foreach (double[] fit in fits)
        {
            for (int j = 0; j < fit.Length; j++)
            {
                Span<double> row = MemoryMarshal.CreateSpan(ref covariance[j, 0], j + 1);
                TensorPrimitives.MultiplyAdd(fit.AsSpan(0, j + 1), fit[j], row, row);
            }
        }

        return Spread.Of(covariance) with { Unstable = [.. unstable] };
    }
}
