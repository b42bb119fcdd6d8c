using System.Runtime.CompilerServices;

namespace DcDsl.Models;

/// <summary>Looks at the residuals of a statement's loss, and says how large they typically are.</summary>
internal sealed class Gauge
{
    // Enough rows for a quantile to a few percent.
    private const int SampledRows = 1024;

    // However many the unknowns, this share of the rows is left for outliers.
    private const double SpareShare = 0.1;

    private readonly int[] _rows;
    private readonly int[] _litRows;
    private readonly double[] _residuals;
    private readonly Statement _statement;
    private readonly Readings _readings;
    private readonly double _amplitude;

    /// <param name="statement">What is fitted.</param>
    /// <param name="scratch">An entry for each measurement. It is first written by <see cref="Look"/>.</param>
    public Gauge(Statement statement, double[] scratch)
    {
        (_statement, _readings, _residuals) = (statement, statement.Readings, scratch);
        _rows = _readings.Sample(0, scratch.Length, SampledRows);
        _litRows = _readings.Sample(0, scratch.Length, SampledRows, isLit: true);
        _amplitude = Medians.Scale(_litRows.Select(row => _readings.Amplitudes[row]));
        DataSize = Medians.Scale(_litRows.Select(row => _readings.Amplitudes[row] / statement.Unit(row)));
        Photon = Quantile(_litRows, 0.5, row => _readings.Light.Quantum / statement.Unit(row));
    }

    /// <summary>The median residual of the lit rows at x = 0.</summary>
    public double DataSize { get; }

    /// <summary>
    /// Any x can be made to fit as many rows as it has unknowns, so this is the median of the other residuals.
    /// </summary>
    public double Typical { get; private set; }

    /// <summary>
    /// The median residual of the lit rows. A dark image fits most rows of dim data, but none of these.
    /// </summary>
    public double Lit { get; private set; }

    /// <summary>The residual of a lit row that is missed by the least light that is often seen.</summary>
    public double Photon { get; }

    /// <inheritdoc cref="PhaseFit" path="/param[@name='Misfit']"/>
    public double Misfit { get; private set; }

    public void Look(Term loss, ReadOnlySpan<double> x)
    {
        loss.Residuals(x, _residuals);
        double share = Math.Min(0.5 + (0.5 * x.Length / _readings.Count), 1 - SpareShare);
        Misfit = Quantile(_litRows, 0.5, row => Math.Abs(Error(row))) / _amplitude;
        Typical = Quantile(_rows, share, row => Math.Abs(_residuals[row]));
        Typical = _statement.Stragglers?.Slowest(_residuals, Typical) ?? Typical;
        Lit = Quantile(_litRows, 0.5, row => Math.Abs(_residuals[row]));
    }

    /// <summary>A row's residual at the last look, as an amplitude.</summary>
    public double Error(int row) => _residuals[row] * _statement.Unit(row);

    /// <summary>The rows that count and were past a cap at the last look.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public int[] Past(double cap)
    {
        List<int> rows = [];
        for (int row = 0; row < _residuals.Length; row++)
        {
            if (Math.Abs(_residuals[row]) > cap && _readings.Counts(row))
            {
                rows.Add(row);
            }
        }

        return [.. rows];
    }

    private static double Quantile(int[] rows, double share, Func<int, double> size) =>
        rows.Length > 0 ? Medians.Ranked([.. rows.Select(size)], (int)(share * rows.Length)) : 0;
}
