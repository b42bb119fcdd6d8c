using System.Globalization;

namespace DcDsl.Cli.Tables;

/// <summary>Suspects a first row of numbers of being the header: wavelengths, years, or pandas' 0, 1, 2, …</summary>
internal static class NumberHeader
{
    // So many random numbers are in order once in 360 times.
    private const int LongRun = 6;

    /// <summary>Whether the first row runs in order, as labels do, and is unlike the rows below it.</summary>
    public static bool IsLikely(List<SampleRow> rows, IEnumerable<Column> columns)
    {
        int[] indices = [.. columns.Select(column => column.Index).Where(index => rows[0][index].Length > 0)];
        double[] first = Numbers(rows[0]);
        if (indices.Length == 0 || rows.Count < 3 || !IsInOrder(first))
        {
            return false;
        }

        double[][] others = [.. rows.Skip(1).Select(Numbers)];
        bool countsFromZero = indices.Index()
            .All(pair => rows[0][pair.Item] == pair.Index.ToString(CultureInfo.InvariantCulture));
        return (countsFromZero && (indices.Length > 2 || others[0][0] != 1))
            || (indices.Length >= LongRun && !others.Any(IsInOrder))
            || 2 * Enumerable.Range(0, indices.Length).Count(StandsApart) > indices.Length;

        double[] Numbers(SampleRow row) =>
            Array.ConvertAll(indices, index => NumberSyntax.Guess(row[index]) ?? double.NaN);

        // Further from the rest than they are from each other, or a whole number above fractions.
        bool StandsApart(int place)
        {
            double[] rest = [.. others.Select(row => row[place]).Where(double.IsFinite)];
            return rest.Length > 1
                && (Math.Abs(first[place] - ((rest.Max() + rest.Min()) / 2)) > 2 * (rest.Max() - rest.Min())
                    || (indices.Length > 1 && rest.Length >= LongRun && double.IsInteger(first[place])
                        && !rest.Any(double.IsInteger)));
        }
    }

    private static bool IsInOrder(double[] values) =>
        !values.Contains(double.NaN)
        && values.Zip(values.Skip(1), (a, b) => b.CompareTo(a)).Distinct().ToArray() is [] or [not 0];
}
