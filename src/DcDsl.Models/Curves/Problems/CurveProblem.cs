using DcDsl.CompilerServices;

namespace DcDsl.Curves;

/// <summary>
/// A curve on its rows, as an ordinary problem with one term. It takes its memory when it is made, so keep it to solve
/// again and again.
/// </summary>
public sealed class CurveProblem : TapeProblem
{
    private readonly Curve _curve;
    private readonly double[][] _data;

    internal CurveProblem(Curve curve, Observations data, Loss loss)
        : this(curve, loss, DataOf(data.Columns, data.Y, data.Sigma)) => Weigh(data);

    private CurveProblem(Curve curve, Loss loss, double[][] data)
        : base(TermOf(curve, loss, RowMap.Curve(curve.Parameters.Count), curve.Residuals, data))
    {
        (_curve, _data) = (curve, data);
        NameFields([[.. curve.Parameters]]);
        SetBounds(curve.Lower, curve.Upper);
    }

    /// <summary>Replaces the rows with as many others, without allocating. The sigmas stay.</summary>
    public void SetData(double[] x, double[] y) => Replace(new ReadOnlySpan<double[]>(in x), y);

    /// <inheritdoc cref="SetData(double[], double[])"/>
    public void SetData(double[][] columns, double[] y) =>
        Replace(columns ?? throw new ArgumentNullException(nameof(columns)), y);

    /// <summary>Solves once for each start. A column that all the fits share must be the problem's own.</summary>
    internal BatchResult SolveMany(double[] x, FitSet fits, BatchOptions options, CancellationToken cancellation)
    {
        double[]?[] columns = Array.ConvertAll(
            DataOf(fits.Columns, fits.Y, fits.Sigma), column => column.Length == fits.Y.Length ? column : null);
        return Batch.Run(this, nameof(x), x, columns, search: false, options, cancellation);
    }

    private void Replace(ReadOnlySpan<double[]> columns, double[] y)
    {
        if (columns.Length != _curve.Columns.Count)
        {
            Observations.CheckColumns(_curve, [.. columns], Terms[0].Rows);
        }

        Observations.CheckCounts(_curve, y);
        columns.CopyTo(_data);
        _data[columns.Length] = y;
        ReplaceData([], _data);
    }
}
