using static System.FormattableString;

namespace DcDsl.Curves;

// Many fits.
public sealed partial class Curve
{
    /// <summary>Fits the curve to each of many series on the same x, one in each SIMD lane.</summary>
    /// <param name="x">The column that all the fits share.</param>
    /// <param name="y">The rows of fit after fit. A NaN leaves its row out of that fit.</param>
    /// <param name="start">One start, in which NaN is guessed; or a whole one for each fit, fit after fit.</param>
    /// <param name="sigma">The known standard deviation of each row, for all fits or for fit after fit.</param>
    /// <param name="options">The tolerance, the threads, and what to report.</param>
    /// <param name="cancellationToken">Leaves the fits that are not yet done as cancelled.</param>
    public CurveBatch FitMany(
        double[] x, double[] y, double[]? start = null, double[]? sigma = null, BatchOptions? options = null,
        CancellationToken cancellationToken = default) => FitMany([x], y, start, sigma, options, cancellationToken);

    /// <summary>The same for several columns.</summary>
    public CurveBatch FitMany(
        double[][] columns, double[] y, double[]? start = null, double[]? sigma = null, BatchOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        int rows = columns is [{ } first, ..] ? first.Length : 0;
        Observations.CheckColumns(this, columns, rows);
        Observations.CheckTargets(this, y, sigma: null);
        Array.ForEach(columns, column => Require.Finite(column, nameof(columns)));
        Fitter.CheckRows(this, rows);
        if (y.Length == 0 || y.Length % rows != 0)
        {
            throw new ArgumentException(
                Invariant($"y has {y.Length} entries, but needs {rows} for each fit."), nameof(y));
        }

        if (sigma is not null)
        {
            Require.Length(
                sigma, sigma.Length == y.Length ? y.Length : rows, Invariant($"row, or else {y.Length} as y has"));
            Require.Finite(sigma);
            Observations.CheckSigma(this, sigma);
        }

        bool isForEach = y.Length > rows && start?.Length == y.Length / rows * (long)Parameters.Count;
        Require.Finite(isForEach ? start! : [], nameof(start));
        return new BatchFitter(this, options ?? new(), cancellationToken)
            .Fit(new(rows, columns, y, sigma), isForEach ? start! : StartFrom(start));
    }

    /// <summary>
    /// Fits the curve to each group of rows. The fits are in the order in which their groups first appear.
    /// </summary>
    /// <param name="x">The column.</param>
    /// <param name="y">What the curve is fitted to. A row with a NaN anywhere is left out.</param>
    /// <param name="groups">The label of each row's group.</param>
    /// <param name="shared">
    /// The parameters that all groups have in common. With any, the groups are one joint fit.
    /// </param>
    /// <param name="start">A value for each parameter, or NaN for the curve's own start or a guess.</param>
    /// <param name="sigma">The known standard deviation of each y.</param>
    /// <param name="weights">A factor, at least 0, on each row's loss.</param>
    /// <param name="options">The tolerance, the threads, and who is told of progress.</param>
    /// <param name="cancellationToken">Leaves the fits that are not yet done as cancelled.</param>
    public CurveFit[] FitGroups(
        double[] x, double[] y, string[] groups, string[]? shared = null, double[]? start = null,
        double[]? sigma = null, double[]? weights = null, BatchOptions? options = null,
        CancellationToken cancellationToken = default) =>
        FitGroups([x], y, groups, shared, start, sigma, weights, options, cancellationToken);

    /// <summary>The same for several columns.</summary>
    public CurveFit[] FitGroups(
        double[][] columns, double[] y, string[] groups, string[]? shared = null, double[]? start = null,
        double[]? sigma = null, double[]? weights = null, BatchOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        Observations data = Observations.Of(this, columns, y, sigma, weights);
        ArgumentNullException.ThrowIfNull(groups);
        int labels = groups.Count(label => label is not null);
        if (labels != y.Length || groups.Length != y.Length)
        {
            throw new ArgumentException(
                Invariant($"groups has {labels} labels but needs {y.Length}, one for each row."), nameof(groups));
        }

        int[] common = [.. (shared ?? []).Select(Statement.IndexOf).Distinct().Order()];
        int[] own = [.. Enumerable.Range(0, Parameters.Count).Except(common)];
        if (own.Length == 0)
        {
            throw new ArgumentException("Every parameter is shared, so the groups are just one fit.", nameof(shared));
        }

        Groups parts = new(data, groups);
        options ??= new();
        CurveFit[] fits = common.Length == 0
            ? new GroupFitter(this, parts, options, cancellationToken).Fit(StartFrom(start))
            : new JointFitter(this, parts, new(common, own, parts.Labels.Length), options, cancellationToken)
                .Fit(StartFrom(start));
        foreach ((CurveFit fit, string label) in fits.Zip(parts.Labels))
        {
            fit.Group = label;
        }

        return fits;
    }
}
