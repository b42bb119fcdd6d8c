using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>
/// Robust, sparse, logistic and Poisson regression: minimises loss(Xw + c − y)/n + penalty(w). With the
/// <see cref="Logistic"/> loss the targets are labels: any two values, of which the larger is the positive class. With
/// <see cref="Poisson"/> they are counts or rates, at least 0, and a row's loss is exp(η) − yη for η = Xw + c.
/// </summary>
/// <remarks>
/// A nonconvex loss is searched from many seeded starts. Cancelling returns the best fit so far. Threads may share a
/// model.
/// </remarks>
public sealed class Regression
{
    /// <summary>A model of the targets, one for each row of the features.</summary>
    public Regression(Matrix features, double[] targets)
    {
        ArgumentNullException.ThrowIfNull(features);
        Require.Length(targets, features.Rows, "row");
        Require.Finite(targets);
        (Features, Targets) = (features, [.. targets]);
    }

    /// <summary>Whether to fit the intercept c, which is never penalised. The default is true.</summary>
    public bool Intercept { get; init; } = true;

    /// <summary>Whether the penalty sees the coefficients of columns scaled to variance 1, with divisor n.</summary>
    public bool Standardize { get; init; }

    /// <summary>What each row's loss is multiplied by; n is then their sum. A weight of 0 leaves the row out.</summary>
    public double[]? RowWeights
    {
        get;
        init
        {
            field = CopyWeights(value, Features.Rows, "row", nameof(RowWeights));
            if (field is not null && !double.IsNormal(TotalWeight))
            {
                throw new ArgumentException("The row weights must have a finite sum above 0.", nameof(RowWeights));
            }
        }
    }

    /// <summary>What each coefficient's penalty is multiplied by. A weight of 0 leaves it unpenalised.</summary>
    public double[]? PenaltyWeights
    {
        get;
        init => field = CopyWeights(value, Features.Columns, "column", nameof(PenaltyWeights));
    }

    /// <summary>The method. The default is the adaptive one.</summary>
    public Schedule Schedule { get; init; } = new AdaptiveSchedule();

    internal static Squared NoPenalty => new(lambda: 0);

    internal Matrix Features { get; }

    internal double[] Targets { get; }

    internal double TotalWeight => RowWeights is null ? Targets.Length : TensorPrimitives.Sum<double>(RowWeights);

    /// <summary>Fits with no penalty.</summary>
    public RegressionFit Fit<TLoss>(
        TLoss loss, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss> =>
        Fit(loss, NoPenalty, options, cancellationToken);

    /// <summary>Fits with a penalty on the coefficients.</summary>
    public RegressionFit Fit<TLoss, TPenalty>(
        TLoss loss, TPenalty penalty, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty> =>
        new Fitter<TLoss, TPenalty>(Design.For<TLoss>(this, Standardize), loss, penalty)
            .Fit(options, cancellationToken);

    /// <summary>
    /// Least squares, with no penalty, on the rows that a robust fit explains. Where those have normal noise, this is
    /// more precise than the robust fit itself.
    /// </summary>
    /// <param name="robust">A fit of this model under a robust loss.</param>
    /// <param name="cutoff">Rows over this many robust standard deviations from it are left out. At least 1.</param>
    /// <param name="options">The options of the solve.</param>
    /// <param name="cancellationToken">Ends the solve early.</param>
    public RegressionFit Refit(
        RegressionFit robust,
        double cutoff = 2.5,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        ArgumentNullException.ThrowIfNull(robust);
        ArgumentOutOfRangeException.ThrowIfLessThan(Require.NonNegative(cutoff), 1, nameof(cutoff));
        double[] weights = Reweighting.Weights(this, robust, cutoff);
        Regression kept = new(Features, Targets) { Intercept = Intercept, RowWeights = weights, Schedule = Schedule };
        RegressionFit fit = kept.Fit(new Squared(), options, cancellationToken);
        int[] ignored = [.. Enumerable.Range(0, weights.Length).Where(i => weights[i] != WeightOf(i))];
        return new RegressionFit(fit.Coefficients, fit.Intercept, ignored, fit.Result)
        {
            DependentColumns = fit.DependentColumns,
            RowsUsed = fit.RowsUsed,
            RSquared = fit.RSquared,
            ResidualScale = fit.ResidualScale,
        };
    }

    /// <summary>
    /// Fits with at most so many nonzero coefficients, which the trimmed-L1 exact penalty chooses. The bound always
    /// holds; that no other subset is better is not proved.
    /// </summary>
    public RegressionFit FitAtMost<TLoss>(
        int maxNonzeros, TLoss loss, SolveOptions? options = null, CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss> =>
        FitAtMost(maxNonzeros, loss, NoPenalty, options, cancellationToken);

    /// <summary>Fits with at most so many nonzero coefficients, and a penalty on those.</summary>
    public RegressionFit FitAtMost<TLoss, TPenalty>(
        int maxNonzeros,
        TLoss loss,
        TPenalty penalty,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        ArgumentOutOfRangeException.ThrowIfNegative(maxNonzeros);
        return maxNonzeros >= Features.Columns
            ? Fit(loss, penalty, options, cancellationToken)
            : new SubsetSearch<TLoss, TPenalty>(this, maxNonzeros, loss, penalty, options, cancellationToken).Run();
    }

    /// <summary>
    /// Values of λ for a path, falling evenly in log from the one at which L1, MCP, SCAD or capped L1 first keeps every
    /// penalised coefficient at 0. For a loss with a kink that first value is an estimate.
    /// </summary>
    /// <param name="loss">The loss that the path will use.</param>
    /// <param name="count">How many values to give.</param>
    /// <param name="smallestFraction">
    /// The last value over the first. The default is 0.001, or 0.01 with no more rows than columns.
    /// </param>
    public double[] Lambdas<TLoss>(TLoss loss, int count = 100, double? smallestFraction = null)
        where TLoss : struct, IPenalty<TLoss>
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(count);
        double fraction = smallestFraction ?? (Features.Rows > Features.Columns ? 0.001 : 0.01);
        if (fraction is not (> 0 and <= 1))
        {
            throw new ArgumentOutOfRangeException(nameof(smallestFraction), "The fraction must be in (0, 1].");
        }

        double largest = LargestLambda.Of(Design.For<TLoss>(this, Standardize), loss, CancellationToken.None);
        return [.. Enumerable.Range(0, count).Select(i => largest * Math.Pow(fraction, i / Math.Max(count - 1.0, 1)))];
    }

    /// <summary>
    /// Values of λ for a path of the given penalty. For <see cref="ElasticNet"/> they are those for L1 over its ratio,
    /// or over 0.001 for a ratio of 0, which keeps no coefficient at 0.
    /// </summary>
    /// <param name="loss">The loss that the path will use.</param>
    /// <param name="penalty">The penalty at a λ, as the path will get it.</param>
    /// <param name="count">How many values to give.</param>
    /// <param name="smallestFraction">
    /// The last value over the first. The default is 0.001, or 0.01 with no more rows than columns.
    /// </param>
    public double[] Lambdas<TLoss, TPenalty>(
        TLoss loss, Func<double, TPenalty> penalty, int count = 100, double? smallestFraction = null)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        ArgumentNullException.ThrowIfNull(penalty);
        double kink = LargestLambda.KinkOf(penalty(1));
        return Array.ConvertAll(Lambdas(loss, count, smallestFraction), lambda => lambda / kink);
    }

    /// <summary>
    /// One fit for each λ, in the order given. They are solved from the largest down, each warm-started.
    /// </summary>
    /// <param name="loss">The loss.</param>
    /// <param name="penalty">The penalty at a λ, such as <c>lambda => new Mcp(lambda, beta: 3)</c>.</param>
    /// <param name="lambdas">The values of λ, in any order.</param>
    /// <param name="options">The options of every solve.</param>
    /// <param name="cancellationToken">Ends the path early; the fits not reached say so in their status.</param>
    public RegressionFit[] Path<TLoss, TPenalty>(
        TLoss loss,
        Func<double, TPenalty> penalty,
        double[] lambdas,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        TPenalty[] penalties = PenaltiesAt(penalty, lambdas);
        var fitter = new Fitter<TLoss, TPenalty>(Design.For<TLoss>(this, Standardize), loss, penalties[0]);
        var fits = new RegressionFit[lambdas.Length];
        foreach (int i in Enumerable.Range(0, lambdas.Length).OrderByDescending(i => lambdas[i]))
        {
            fitter.PenaltyTerm.Penalty = penalties[i];
            fits[i] = fitter.Fit(options, cancellationToken);
        }

        return fits;
    }

    /// <summary>
    /// Scores each λ by its loss on held-out rows. The seed of the options deals the folds, class by class for labels,
    /// and its threads share them; the number of threads does not change the answer. Counts are scored by half
    /// their deviance.
    /// </summary>
    /// <param name="loss">The loss, both to fit and to score.</param>
    /// <param name="penalty">The penalty at a λ. Several threads may call it at once.</param>
    /// <param name="lambdas">The values of λ, in any order.</param>
    /// <param name="folds">How many parts the rows are dealt into.</param>
    /// <param name="options">The seed, the threads, and the options of every solve.</param>
    /// <param name="cancellationToken">Ends the work early, which the result's status then says.</param>
    public CrossValidation CrossValidate<TLoss, TPenalty>(
        TLoss loss,
        Func<double, TPenalty> penalty,
        double[] lambdas,
        int folds = 5,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TLoss : struct, IPenalty<TLoss>
        where TPenalty : struct, IPenalty<TPenalty>
    {
        _ = PenaltiesAt(penalty, lambdas);
        options ??= new SolveOptions();
        var gate = new Lock();
        SolveOptions each = options with { Threads = 1, Observer = options.Observer is null ? null : Report };
        return new CrossValidator<TLoss>(this, loss, folds, options.Seed)
            .Run(lambdas, model => model.Path(loss, penalty, lambdas, each, cancellationToken), options.Threads);

        void Report(SolveProgress progress)
        {
            lock (gate)
            {
                options.Observer?.Invoke(progress);
            }
        }
    }

    internal double WeightOf(int row) => RowWeights?[row] ?? 1;

    /// <summary>The rows with a weight above 0.</summary>
    internal int[] CountedRows() => [.. Enumerable.Range(0, Targets.Length).Where(row => WeightOf(row) > 0)];

    internal Regression SelectRows(int[] rows) => new(Features.SelectRows(rows), Targets.At(rows))
    {
        Intercept = Intercept,
        Standardize = Standardize,
        RowWeights = RowWeights?.At(rows),
        PenaltyWeights = PenaltyWeights,
        Schedule = Schedule,
    };

    private static TPenalty[] PenaltiesAt<TPenalty>(Func<double, TPenalty> penalty, double[] lambdas)
    {
        ArgumentNullException.ThrowIfNull(penalty);
        Require.NonNegative(lambdas);
        return lambdas.Length > 0
            ? [.. lambdas.Select(penalty)]
            : throw new ArgumentException("At least one λ is needed.", nameof(lambdas));
    }

    private static double[]? CopyWeights(double[]? weights, int length, string thing, string name)
    {
        if (weights is null)
        {
            return null;
        }

        Require.Length(weights, length, thing, name);
        Require.NonNegative(weights, name);
        return [.. weights];
    }
}
