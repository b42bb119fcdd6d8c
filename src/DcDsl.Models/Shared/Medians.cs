using DcDsl.Algebra;

namespace DcDsl.Models;

/// <summary>Medians, which give scales and starts that outliers do not move.</summary>
internal static class Medians
{
    /// <summary>The median size of the values that are neither 0 nor NaN, or 1 if there are none.</summary>
    public static double Scale(IEnumerable<double> values)
    {
        double[] sizes = [.. values.Select(Math.Abs).Where(size => size > 0)];
        return sizes.Length > 0 ? Of(sizes) : 1;
    }

    /// <summary>The median of the square around each entry of a row-major grid, cut off at the edges.</summary>
    public static double[] Filter(double[] values, int width, int radius)
    {
        int height = values.Length / width, side = 2 * radius + 1;
        double[] filtered = new double[values.Length];
        double[] window = new double[Math.Min(side, width) * Math.Min(side, height)];
        for (int i = 0; i < values.Length; i++)
        {
            (int row, int column) = Math.DivRem(i, width);
            int left = Math.Max(column - radius, 0), length = Math.Min(column + radius + 1, width) - left, count = 0;
            for (int r = Math.Max(row - radius, 0); r <= Math.Min(row + radius, height - 1); r++, count += length)
            {
                values.AsSpan(r * width + left, length).CopyTo(window.AsSpan(count));
            }

            filtered[i] = Of(window.AsSpan(0, count));
        }

        return filtered;
    }

    /// <summary>The upper median. Reorders the values.</summary>
    public static double Of(Span<double> values) => Ranked(values, values.Length / 2);

    /// <summary>The value that sorting would put at a rank. Reorders the values; no NaN.</summary>
    public static double Ranked(Span<double> values, int rank) => OrderStatistics.Select(values, rank);
}
