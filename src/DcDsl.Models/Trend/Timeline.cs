using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// The times of a series: its rows in order of time, and its points, which are the distinct times. Time is counted in
/// median steps, so that a λ means the same in any unit, and the same as on an evenly spaced series.
/// </summary>
internal sealed class Timeline
{
    // Steps that differ by less than this share differ by the rounding of the times alone.
    private const double Evenness = 1e-9;

    private readonly double[]? _times;
    private readonly int[]? _rows;
    private readonly int[]? _points;
    private readonly int[]? _firstPlaces;

    /// <summary>Rows that are in order and evenly spaced.</summary>
    public Timeline(int rows) => (Points, IsEven) = (rows, true);

    public Timeline(double[] times)
    {
        int[] rows = [.. Enumerable.Range(0, times.Length).OrderBy(row => times[row])];
        double[] sorted = times.At(rows);
        _firstPlaces = [.. Enumerable.Range(0, rows.Length).Where(i => i == 0 || sorted[i] > sorted[i - 1])];
        double[] distinct = sorted.At(_firstPlaces);
        double unit = Medians.Scale(distinct.Zip(distinct.Skip(1), (from, to) => to - from));
        (_rows, Points) = (rows, distinct.Length);
        _points = Array.ConvertAll(sorted, time => distinct.AsSpan().BinarySearch(time));
        _times = Array.ConvertAll(distinct, time => (time - distinct[0]) / unit);
        IsEven = Points == rows.Length
            && Enumerable.Range(1, Math.Max(0, Points - 1))
                .All(i => Math.Abs(_times[i] - _times[i - 1] - 1) < Evenness);
        if (Enumerable.Range(1, Math.Max(0, Points - 1)).Any(i => !double.IsNormal(_times[i] - _times[i - 1])))
        {
            throw new ArgumentException(
                Invariant($"The times run from {distinct[0]} to {distinct[^1]}, too far for their steps to show."),
                nameof(times));
        }
    }

    public int Points { get; }

    /// <summary>Whether each row is a point of its own, one step after the last.</summary>
    public bool IsEven { get; }

    public double TimeOf(int point) => _times?[point] ?? point;

    /// <summary>The row that has a place in the order of time.</summary>
    public int RowAt(int place) => _rows?[place] ?? place;

    public int PointAt(int place) => _points?[place] ?? place;

    /// <summary>The first row at a point.</summary>
    public int RowOf(int point) => RowAt(_firstPlaces?[point] ?? point);

    /// <summary>The matrix that gives each place the value of its point.</summary>
    public SparseMatrix Picks() => SparseMatrix.FromCompressedRows(
        _points!.Length, Points, [.. Enumerable.Range(0, _points.Length + 1)], _points,
        [.. Enumerable.Repeat(1.0, _points.Length)]);

    /// <summary>
    /// Dᴺ: first differences, each of which is divided by the mean step that it spans before the next are taken. It is
    /// 0 on a polynomial of degree below N, and on even steps it is the plain N-th difference.
    /// </summary>
    public SparseMatrix Differences(int order)
    {
        (int rows, int width) = (Points - order, order + 1);
        (double[] values, int[] columns) = (new double[rows * width], new int[rows * width]);
        for (int row = 0; row < rows; row++)
        {
            // The transposes of those steps, from the last to the first, spread a 1 over the row's points.
            Span<double> weights = values.AsSpan(row * width, width);
            weights[0] = 1;
            for (int span = order - 1; span >= 0; span--)
            {
                for (int k = order - span; k >= 0; k--)
                {
                    weights[k] = (k > 0 ? weights[k - 1] : 0) - weights[k];
                    weights[k] *= span > 0 ? span / (TimeOf(row + k + span) - TimeOf(row + k)) : 1;
                    columns[(row * width) + k] = row + k;
                }
            }
        }

        int[] starts = [.. Enumerable.Range(0, rows + 1).Select(row => row * width)];
        return SparseMatrix.FromCompressedRows(rows, Points, starts, columns, values);
    }
}
