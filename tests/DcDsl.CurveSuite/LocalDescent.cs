using System.Numerics.Tensors;

namespace DcDsl.CurveSuite;

/// <summary>
/// Looks for a lower point beside an answer, with nothing of the library's: by finite differences, Gauss–Newton steps
/// under several weightings of the rows, and the edges that leave a vertex of an L1 fit.
/// </summary>
/// <param name="Residuals">z at a point.</param>
/// <param name="Loss">The objective, from z.</param>
/// <param name="Units">A change of each unknown that is of note.</param>
internal sealed record LocalDescent(Func<double[], double[]> Residuals, Func<double[], double> Loss, double[] Units)
{
    public double[]? Lower { get; init; }

    public double[]? Upper { get; init; }

    /// <summary>The weights of the rows in each Gauss–Newton step that is tried, from z.</summary>
    public Func<double[], IEnumerable<double[]>> Weightings { get; init; } = z => [[.. z.Select(_ => 1.0)]];

    /// <summary>The most that a step may change any residual, beyond which it is not local.</summary>
    public double Reach { get; init; } = double.PositiveInfinity;

    /// <summary>Whether rows at 0 are on kinks.</summary>
    public bool HasKinks { get; init; }

    /// <summary>The lowest objective that one step finds.</summary>
    public double Lowest(double[] x)
    {
        double[] z = Residuals(x);
        double[][] columns = [.. x.Select((_, j) => Derivative(x, j))];
        IEnumerable<double[]> directions = Weightings(z).SelectMany(weights => NewtonSteps(x, columns, z, weights))
            .Concat(x.SelectMany((_, j) => BothWays([.. x.Select((_, k) => k == j ? Units[j] / 10 : 0)])))
            .Concat(HasKinks ? Edges(columns, z) : []);
        return directions.SelectMany(direction => Enumerable.Range(0, 14).Select(shrink =>
            {
                double[] moved = Residuals(Inside([.. x.Select((at, j) => at + (direction[j] / Math.Pow(4, shrink)))]));
                return moved.Zip(z).All(pair => Math.Abs(pair.First - pair.Second) <= Reach) ? Loss(moved) : double.NaN;
            }))
            .Where(double.IsFinite).Append(Loss(z)).Min();
    }

    /// <summary>Least squares by modified Gram–Schmidt. A dependent column gets 0.</summary>
    public static double[] Solve(double[][] columns, double[] target) => SolveEach(columns, [target])[0];

    private static double[][] SolveEach(double[][] columns, double[][] targets)
    {
        double[][] q = [.. columns.Concat(targets).Select(column => column.ToArray())];
        double[,] r = new double[q.Length, q.Length];
        for (int j = 0; j < columns.Length; j++)
        {
            double squares = Dot(q[j], q[j]);
            for (int k = j + 1; k < q.Length && squares > 1e-18 * Dot(columns[j], columns[j]); k++)
            {
                double share = r[j, k] = Dot(q[j], q[k]) / squares;
                TensorPrimitives.MultiplyAdd<double>(q[j], -share, q[k], q[k]);
            }
        }

        return [.. targets.Select((_, target) =>
        {
            double[] solution = new double[columns.Length];
            for (int j = columns.Length - 1; j >= 0; j--)
            {
                solution[j] = r[j, columns.Length + target];
                for (int k = j + 1; k < columns.Length; k++)
                {
                    solution[j] -= solution[k] * r[j, k];
                }
            }

            return solution;
        })];

        static double Dot(double[] a, double[] b) => TensorPrimitives.Dot<double>(a, b);
    }

    private static double[][] BothWays(double[] direction) => [direction, [.. direction.Select(entry => -entry)]];

    /// <summary>The directions that move one of the rows nearest 0, and keep the others there.</summary>
    private static IEnumerable<double[]> Edges(double[][] columns, double[] z)
    {
        int[] nearest = [.. Enumerable.Range(0, z.Length).OrderBy(i => Math.Abs(z[i])).Take(columns.Length)];
        double[][] basis = [.. columns.Select(column => nearest.Select(i => column[i]).ToArray())];
        double size = z.Average(Math.Abs);
        return SolveEach(basis, [.. nearest.Select(row => Array.ConvertAll(nearest, i => i == row ? size : 0))])
            .SelectMany(BothWays);
    }

    /// <summary>The step of all unknowns, and that of those which are not on a bound.</summary>
    private IEnumerable<double[]> NewtonSteps(double[] x, double[][] columns, double[] z, double[] weights)
    {
        double[] target = [.. z.Zip(weights, (entry, weight) => -entry * Math.Sqrt(weight))];
        double[][] weighted =
            [.. columns.Select(one => one.Zip(weights, (a, weight) => a * Math.Sqrt(weight)).ToArray())];
        yield return Solve(weighted, target);
        yield return Solve(
            [.. weighted.Select((one, j) => x[j] == Lower?[j] || x[j] == Upper?[j] ? new double[z.Length] : one)],
            target);
    }

    private double[] Derivative(double[] x, int unknown)
    {
        double[] ahead = [.. x], behind = [.. x];
        ahead[unknown] += 1e-4 * Units[unknown];
        behind[unknown] -= 1e-4 * Units[unknown];
        return [.. Residuals(ahead).Zip(Residuals(behind), (a, b) => (a - b) / (ahead[unknown] - behind[unknown]))];
    }

    private double[] Inside(double[] x) =>
        Lower is null || Upper is null ? x : [.. x.Select((entry, j) => Math.Clamp(entry, Lower[j], Upper[j]))];
}
