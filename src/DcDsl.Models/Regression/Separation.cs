namespace DcDsl.Models;

/// <summary>Detects a logistic fit that can go on improving without end.</summary>
internal static class Separation
{
    // A fit that runs away drives some row at least this far to its own side, in log-odds.
    private const double Saturated = 10;

    /// <summary>
    /// Whether the whole fit, or one coefficient alone, moves no row to the wrong side, and doubling it is no worse.
    /// A coefficient that a bound keeps from growing takes no part.
    /// </summary>
    public static bool Holds(Design design, Problem problem, double[] x)
    {
        double[] shortfalls = problem.Terms[0].Residuals(x), column = new double[shortfalls.Length];
        IEnumerable<int> rows = Enumerable.Range(0, column.Length).Where(row => design.Model.RowWeights?[row] is not 0);
        double[] along = design.Bounds is null
            ? shortfalls
            : problem.Terms[0].Residuals(x.Select((value, j) => CanGrow(j) ? value : 0).ToArray());
        return (rows.All(row => along[row] < 0) && CanDouble(CanGrow))
            || (rows.Any(row => shortfalls[row] < -Saturated)
                && Enumerable.Range(0, design.Columns.Length).Any(RunsAlone));

        bool CanGrow(int j) => j >= design.Columns.Length || design.Bounds?.Blocks(j, x[j], sign: x[j]) != true;

        bool RunsAlone(int j)
        {
            if (x[j] == 0 || !CanGrow(j))
            {
                return false;
            }

            design.Matrix.CopyColumn(j, column);
            IEnumerable<double> pushes = rows.Select(row => design.Targets[row] * column[row] * x[j]);
            return pushes.All(push => push >= 0) && pushes.Any(push => push > 0) && CanDouble(k => k == j);
        }

        bool CanDouble(Predicate<int> doubled) =>
            problem.Objective(x.Select((value, j) => doubled(j) ? 2 * value : value).ToArray())
            <= problem.Objective(x) * (1 + 1e-12);
    }
}
