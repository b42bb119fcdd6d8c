using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Robust principal components: minimises loss(UVᵀ − M) over factors of a given rank.</summary>
public sealed class RobustPca
{
    // Normal noise passes this many times its median size about once in 20,000 entries.
    private const double CapOverMedian = 6;

    private readonly FactorProduct _product;
    private readonly double[] _values;
    private readonly double[] _weights;
    private readonly double _scale;

    /// <summary>A model of the matrix M. A NaN in it is a missing entry.</summary>
    public RobustPca(int rows, int columns, double[] rowMajorValues, int rank)
    {
        Require.Length(rowMajorValues, Require.Shape(rows, columns), "cell");
        Require.FiniteOrMissing(rowMajorValues);
        if (rank < 1 || rank > Math.Min(rows, columns))
        {
            throw new ArgumentOutOfRangeException(
                nameof(rank), Invariant($"rank is {rank} but must be from 1 to {Math.Min(rows, columns)}."));
        }

        _weights = Array.ConvertAll(rowMajorValues, value => double.IsNaN(value) ? 0.0 : 1.0);
        RequireEntries("Row", rows, row => _weights.AsSpan(row * columns, columns).Contains(1));
        RequireEntries("Column", columns, column => Enumerable.Range(0, rows).Any(i => _weights[i * columns + column] > 0));
        _values = Array.ConvertAll(rowMajorValues, value => double.IsNaN(value) ? 0 : value);
        _product = new FactorProduct(rows, columns, rank);
        _scale = Medians.Scale(_values);
    }

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; init; } = new AdaptiveSchedule();

    /// <summary>Fits with capped L1, the cap set from the residuals of a first fit with L1.</summary>
    public LowRankFit Fit(SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Fit(residual => new CappedL1(beta: Math.Max(CapOverMedian * residual, 1e-3 * _scale)), options, cancellationToken);

    /// <summary>Fits with the given loss, starting from a fit with L1. Cancelling returns the best fit so far.</summary>
    public LowRankFit Fit<TLoss>(TLoss loss, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss> =>
        Fit(_ => loss, options, cancellationToken);

    private static void RequireEntries(string line, int count, Func<int, bool> hasEntry)
    {
        int empty = Enumerable.Range(0, count).FirstOrDefault(i => !hasEntry(i), -1);
        if (empty >= 0)
        {
            throw new ArgumentException(Invariant($"{line} {empty} (counted from 0) has only missing entries."));
        }
    }

    private LowRankFit Fit<TLoss>(Func<double, TLoss> lossFor, SolveOptions? options, CancellationToken cancellationToken)
        where TLoss : struct, IPenalty<TLoss>
    {
        // Small factors grow along the strongest components first, and a bounded slope keeps gross errors out of them.
        double[] x = Sampling.Stream(options?.Seed ?? 0).Normals(_product.Columns);
        TensorPrimitives.Multiply(x, _values.ContainsAnyExcept(0.0) ? 0.1 * Math.Sqrt(_scale) : 0, x);
        NonlinearFit<L1> first = Create(new L1());
        SolveOptions rough = (options ?? new()) with { Tolerance = Math.Max(options?.Tolerance ?? 0, 1e-4) };
        SolveResult start = first.Solve(x, rough, cancellationToken);
        double[] residuals = first.LossTerm.Residuals(x);

        NonlinearFit<TLoss> problem = Create(lossFor(Medians.Scale(residuals.Where((_, i) => _weights[i] > 0))));
        SolveResult result = problem.Solve(x, options, cancellationToken).After(start);

        double[] lowRank = new double[_values.Length];
        _product.Evaluate(x, lowRank);
        double[] sparse = [.. _values.Select((value, i) => _weights[i] > 0 ? value - lowRank[i] : 0)];
        int[] ignored = [.. problem.LossTerm.IgnoredRows(x).Where(i => _weights[i] > 0)];
        return new LowRankFit(lowRank, sparse, _product.Factors(x), ignored, result);
    }

    private NonlinearFit<TLoss> Create<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss>
    {
        var problem = new NonlinearFit<TLoss>(_product, _values, loss) { Schedule = Schedule };
        if (_weights.Contains(0))
        {
            problem.LossTerm.SetRowWeights(_weights);
        }

        return problem;
    }
}
