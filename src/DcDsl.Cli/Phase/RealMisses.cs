namespace DcDsl.Cli.Phase;

/// <summary>How a real signal misses its intensities, whatever the loss that it was fitted under.</summary>
internal sealed class RealMisses
{
    // An outlier is missed by so many typical errors, which is about four deviations of normal noise, and by more
    // than a solve leaves of an exact fit.
    private const double FarOut = 6;
    private const double Exact = 1e-6;

    private readonly double[] _measured;
    private readonly double[] _predicted;
    private readonly int _unknowns;

    /// <param name="matrix">A.</param>
    /// <param name="x">The signal.</param>
    /// <param name="intensities">b, with NaN for those that were left out.</param>
    public RealMisses(DenseMatrix matrix, double[] x, double[] intensities)
    {
        (_measured, _predicted, _unknowns) = (intensities, new double[matrix.Rows], x.Length);
        matrix.Apply(x, _predicted);
        _predicted = Array.ConvertAll(_predicted, field => field * field);
    }

    /// <summary>(Ax)² − b.</summary>
    public double[] Residuals => [.. _predicted.Zip(_measured, (predicted, measured) => predicted - measured)];

    /// <summary>The median error of an amplitude over the median amplitude, of the rows that saw light.</summary>
    public double Misfit => Quantile(Lit.Select(row => Error(row, Amplitude)), 0.5)
        / Quantile(Lit.Select(row => Amplitude(_measured[row])), 0.5);

    private IEnumerable<int> Counted => Enumerable.Range(0, _measured.Length).Where(i => !double.IsNaN(_measured[i]));

    private IEnumerable<int> Lit => Counted.Where(row => _measured[row] > 0);

    /// <summary>
    /// The rows that the fit passed by. Noise may be even in the intensities or in the amplitudes, so they are far out
    /// in both.
    /// </summary>
    public int[] Outliers() => [.. Far(intensity => intensity).Intersect(Far(Amplitude))];

    private static double Amplitude(double intensity) => Math.Sqrt(Math.Max(intensity, 0));

    private static double Quantile(IEnumerable<double> values, double share) =>
        values.Order().ToArray() is { Length: > 0 } sorted ? sorted[(int)(share * (sorted.Length - 1))] : double.NaN;

    private double Error(int row, Func<double, double> of) => Math.Abs(of(_predicted[row]) - of(_measured[row]));

    // Any x can be made to fit as many rows as it has unknowns, so the typical error is the median of the others.
    private IEnumerable<int> Far(Func<double, double> of)
    {
        double share = Math.Min(0.5 + (0.5 * _unknowns / Counted.Count()), 1);
        double reach = Math.Max(
            FarOut * Quantile(Lit.Select(row => Error(row, of)), share),
            Exact * Quantile(Lit.Select(row => of(_measured[row])), 0.5));
        return Counted.Where(row => Error(row, of) > reach);
    }
}
