namespace DcDsl.Curves;

// One fit.
public sealed partial class Curve
{
    /// <summary>Fits the curve from its start. What has no start is guessed from the data.</summary>
    /// <param name="x">The column.</param>
    /// <param name="y">What the curve is fitted to. A row with a NaN anywhere is left out.</param>
    /// <param name="start">A value for each parameter, or NaN for the curve's own start or a guess.</param>
    /// <param name="sigma">The known standard deviation of each y. The errors are then absolute.</param>
    /// <param name="weights">A factor, at least 0, on each row's loss.</param>
    /// <param name="options">The limits of the solve, and the seed of a guess.</param>
    /// <param name="cancellationToken">Ends the fit early, with the best point so far.</param>
    public CurveFit Fit(
        double[] x, double[] y, double[]? start = null, double[]? sigma = null, double[]? weights = null,
        SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Fit([x], y, start, sigma, weights, options, cancellationToken);

    /// <summary>The same for several columns.</summary>
    public CurveFit Fit(
        double[][] columns, double[] y, double[]? start = null, double[]? sigma = null, double[]? weights = null,
        SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        new Fitter(this, options, cancellationToken)
            .Fit(Observations.Of(this, columns, y, sigma, weights), StartFrom(start));

    /// <summary>
    /// Fits from the start, from a guess at every parameter and from points around, and keeps the best.
    /// </summary>
    public CurveFit Search(
        double[] x, double[] y, double[]? start = null, double[]? sigma = null, double[]? weights = null,
        SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        Search([x], y, start, sigma, weights, options, cancellationToken);

    /// <summary>The same for several columns.</summary>
    public CurveFit Search(
        double[][] columns, double[] y, double[]? start = null, double[]? sigma = null, double[]? weights = null,
        SolveOptions? options = null, CancellationToken cancellationToken = default) =>
        new Fitter(this, options, cancellationToken) { Searches = true }
            .Fit(Observations.Of(this, columns, y, sigma, weights), StartFrom(start));

    /// <summary>Fits a curve of one column by least squares, with errors in x as well as in y.</summary>
    /// <param name="x">The column.</param>
    /// <param name="y">What the curve is fitted to. A row with a NaN anywhere is left out.</param>
    /// <param name="start">A value for each parameter, or NaN for the curve's own start or a guess.</param>
    /// <param name="sigmaX">The standard deviation of each x, which may be 0. The default is 1.</param>
    /// <param name="sigma">That of each y, likewise 1. The errors are absolute if both are given.</param>
    /// <param name="options">The limits of each solve, and the seed of a guess.</param>
    /// <param name="cancellationToken">Ends the fit early, with the best point so far.</param>
    public CurveFit FitOrthogonal(
        double[] x, double[] y, double[]? start = null, double[]? sigmaX = null, double[]? sigma = null,
        SolveOptions? options = null, CancellationToken cancellationToken = default)
    {
        if (Loss.Kind != LossKind.Squares || Columns.Count != 1)
        {
            throw new ArgumentException("Errors in x need a curve of one column, under least squares.");
        }

        Observations data = Observations.Of(this, [x], y, sigma, weights: null);
        double[] across = sigmaX ?? Array.ConvertAll(y, _ => 1.0);
        Require.Length(across, y.Length, "row", nameof(sigmaX));
        Require.NonNegative(Array.ConvertAll(across, size => double.IsNaN(size) ? 0 : size), nameof(sigmaX));
        data = data.Select([.. Enumerable.Range(0, data.Rows).Where(row => !double.IsNaN(across[data.Places[row]]))]);
        Curve plain = new(Statement, Loss.Squares, this);
        double[] kept = Array.ConvertAll(data.Places, row => across[row]);
        return new OrthogonalFitter(plain, data, kept, options, cancellationToken)
            .Fit(StartFrom(start), isAbsolute: sigmaX is not null && sigma is not null);
    }

    /// <summary>A caller's start over the curve's own, with NaN for what neither gives.</summary>
    internal double[] StartFrom(double[]? start)
    {
        if (start is not null)
        {
            Require.Length(start, Parameters.Count, $"parameter: {Names.List(Parameters)}");
            Require.FiniteOrMissing(start);
        }

        return [.. Statement.Parameters.Select((own, j) => Math.Clamp(
            start is null || double.IsNaN(start[j]) ? own.Start : start[j], own.Lower, own.Upper))];
    }
}
