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
    private readonly double[] _units;
    private readonly double[] _sizes;
    private readonly double[] _residuals;
    private readonly Readings _readings;
    private readonly double _amplitude;

    /// <param name="statement">What is fitted.</param>
    /// <param name="scratch">An entry for each measurement. It is first written by <see cref="Look"/>.</param>
    public Gauge(Statement statement, double[] scratch)
    {
        (_readings, _residuals) = (statement.Readings, scratch);
        _rows = _readings.Sample(0, scratch.Length, SampledRows);
        (_units, _sizes) = (Array.ConvertAll(_rows, statement.Unit), new double[_rows.Length]);
        _amplitude = Medians.Scale(_rows.Select(row => _readings.Amplitudes[row]));
        DataSize = Medians.Scale(_rows.Select((row, k) => _readings.Amplitudes[row] / _units[k]));
    }

    /// <summary>The median residual at x = 0.</summary>
    public double DataSize { get; }

    /// <summary>
    /// Any x can be made to fit as many rows as it has unknowns, so this is the median of the other residuals.
    /// </summary>
    public double Typical { get; private set; }

    /// <inheritdoc cref="PhaseFit" path="/param[@name='Misfit']"/>
    public double Misfit { get; private set; }

    public void Look(Term loss, ReadOnlySpan<double> x)
    {
        loss.Residuals(x, _residuals);
        Misfit = Quantile(0.5, k => _units[k]) / _amplitude;
        Typical = Quantile(Math.Min(0.5 + (0.5 * x.Length / _readings.Count), 1 - SpareShare), _ => 1);
    }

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

    private double Quantile(double share, Func<int, double> factor)
    {
        for (int k = 0; k < _rows.Length; k++)
        {
            _sizes[k] = Math.Abs(_residuals[_rows[k]]) * factor(k);
        }

        _sizes.AsSpan().Sort();
        return _sizes[(int)(share * _sizes.Length)];
    }
}
