using System.Numerics.Tensors;
using DcDsl.Cli.Fit;
using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>Names the rows that dwarf the rest of a column, and the columns whose units are out of range.</summary>
internal static class ExtremeValues
{
    // Values over the first of these shares of a column's largest are wild if all others are under the second.
    private const double WildShare = 1e-3, RestShare = 1e-9;

    // Past this size or its inverse, the squares that a fit is made of begin to leave the range of doubles.
    private const double LargestUnit = 1e70;

    // The columns of a sparse matrix are read with their zeros, so a larger one is read only after a failure.
    private const long MostSparseCells = 10_000_000;

    public static void Warn(Terminal terminal, SolveResult result, Dataset data)
    {
        bool reads = data.Features is DenseMatrix || (long)data.Rows * data.Names.Count <= MostSparseCells
            || result.Status is SolveStatus.Stalled or SolveStatus.NotFinite;
        IEnumerable<(string, double[]?)> features = Enumerable.Range(0, reads ? data.Names.Count : 0)
            .Select(j => (Quoted(data.Names[j]), (double[]?)data.Feature(j)));
        Warn(terminal, result, data.Kept, features.Concat(
            [(Quoted(data.TargetName), data.Targets), ("the weights", data.Weights), ("the offset", data.Offsets)]));
    }

    public static void Warn(Terminal terminal, SolveResult result, CurveTable data) => Warn(
        terminal,
        result,
        data.Kept,
        [
            .. data.Curve.Columns.Zip(data.Columns, (name, values) => (Quoted(name), (double[]?)values)),
            (Quoted(data.TargetName), data.Y),
            ("the weights", data.Weights ?? data.Sigma?.Select(sigma => 1 / sigma).ToArray()),
        ]);

    public static void Warn(Terminal terminal, SolveResult result, Series series) => Warn(
        terminal,
        result,
        series.Kept,
        [(Quoted(series.Name), Array.ConvertAll(series.Values, value => double.IsNaN(value) ? 0 : value))]);

    private static string Quoted(string name) => SafeText.Quote(name);

    private static void Warn(
        Terminal terminal, SolveResult result, KeptRows kept, IEnumerable<(string Name, double[]? Values)> columns)
    {
        (SortedSet<int> rows, List<string> wild, List<string> outOfRange, double most) = ([], [], [], 0);
        foreach ((string name, double[]? values) in result.Status == SolveStatus.Cancelled ? [] : columns)
        {
            double largest = values is [_, ..] ? Math.Abs(TensorPrimitives.MaxMagnitude<double>(values)) : 0;
            if (largest > 0 && WildRows(values!, largest) is [_, ..] found)
            {
                rows.UnionWith(found);
                wild.Add(name);
                most = Math.Max(most, largest);
            }
            else if (largest is > LargestUnit or (> 0 and < 1 / LargestUnit))
            {
                outOfRange.Add(name);
            }
        }

        if (wild is [_, ..])
        {
            string numbers = SafeText.List(rows.Select(row => $"{kept.InFile(row) + 1}"));
            terminal.Warn(
                $"{(rows.Count == 1 ? "row" : "rows")} {numbers}: " +
                $"a value of size {Words.Number(most, digits: 3)} dwarfs the rest of {Few(wild)}, and its rounding " +
                "can hide the fit of the other rows. If it stands for a missing value, empty the cell.");
        }

        if (outOfRange is [_, ..] && result.Status != SolveStatus.Converged)
        {
            terminal.Warn(
                $"the squares of {Few(outOfRange)} are too large or too small to work with. " +
                "Use units in which the values are between 1e-70 and 1e70.");
        }

        static string Few(List<string> names) =>
            string.Join(", ", names.Take(5)) + (names.Count > 5 ? $" and {names.Count - 5:N0} more" : "");
    }

    /// <summary>The rows near the largest value, if the other nonzeros are more, and all far below.</summary>
    private static int[] WildRows(double[] values, double largest)
    {
        int surplus = 0;
        foreach (double value in values)
        {
            double share = Math.Abs(value) / largest;
            if (share is > RestShare and < WildShare)
            {
                return [];
            }

            surplus += value == 0 ? 0 : share < WildShare ? 1 : -1;
        }

        return surplus <= 0
            ? []
            : [.. Enumerable.Range(0, values.Length).Where(i => Math.Abs(values[i]) / largest >= WildShare)];
    }
}
