using System.Diagnostics;
using DcDsl.Curves;

namespace DcDsl.Benchmarks;

/// <summary>Sweeps sizes across those at which the method changes, and finds the largest steps in time.</summary>
internal static class ThresholdRows
{
    // A time is the sum over some data sets, as the iterations vary, of the best of some rounds.
    private const int DataSets = 6, Rounds = 3;
    private const double Growth = 1.12;

    private static readonly string[] Header = ["Family", "Sizes", "Crosses", "Largest rise", "Largest fall"];

    public static void Run(Session session)
    {
        Sweep("L1 regression on 2,000 rows, by columns", 8, 200, "Newton to L-BFGS", (r, n) => Dense(r, 2000, n, 0));
        Sweep("The same on 10 columns, by rows", 4000, 40_000, "Pooled rows", (r, n) => Dense(r, n, 10, 0));
        Sweep("With L1 on x and 100 rows, by columns", 60, 600, "Dense to wide", (r, n) => Dense(r, 100, n, 3));
        Sweep("On a sparse matrix, by columns", 8, 200, "Dense to sparse", Sparse);
        Sweep("Total variation, by side", 5, 24, "Newton to L-BFGS", Image);
        Sweep("Pose chain, by poses", 14, 100, "Dense to blocks", (_, n) => Chain(n));
        Sweep("Curve on 200 rows, by parameters", 10, 24, "Generated to general", Peaks);

        void Sweep(string family, int first, int last, string crosses, Func<Random, int, (Problem, double[])> make)
        {
            List<int> sizes = [first];
            while (sizes.Count < 2 || sizes[^1] < session.Size(last, first))
            {
                sizes.Add((int)Math.Round(Growth * sizes[^1]));
            }

            double[] times = Times(sizes, make, session.Size(DataSets, 1), session.Size(Rounds, 1));
            (double Ratio, int To)[] steps = [.. times.Skip(1).Select((time, k) => (time / times[k], k + 1)).Order()];
            string Show((double Ratio, int To) step) =>
                $"{step.Ratio:0.00}× from {sizes[step.To - 1]:N0} to {sizes[step.To]:N0}";
            session.Report.Line(
                Header, [family, $"{first:N0} to {sizes[^1]:N0}", crosses, Show(steps[^1]), Show(steps[0])]);
        }
    }

    private static double[] Times(List<int> sizes, Func<Random, int, (Problem, double[])> make, int sets, int rounds)
    {
        double[] totals = new double[sizes.Count];
        for (int seed = 0; seed < sets; seed++)
        {
            (Problem Problem, double[] Start)[] cases = [.. sizes.Select(size => make(new(seed), size))];
            double[] best = [.. sizes.Select(_ => double.PositiveInfinity)];
            for (int turn = 0; turn < rounds * cases.Length; turn++)
            {
                int k = turn % cases.Length;
                double[] x = [.. cases[k].Start];
                long began = Stopwatch.GetTimestamp();
                cases[k].Problem.Solve(x);
                best[k] = Math.Min(best[k], Stopwatch.GetElapsedTime(began).TotalSeconds);
            }

            TensorPrimitives.Add(totals, best, totals);
        }

        return totals;
    }

    private static (Problem, double[]) Dense(Random random, int rows, int columns, double lambda) =>
        Median(random, DenseMatrix.FromColumnMajor(rows, columns, random.Normals(rows * columns)), lambda);

    private static (Problem, double[]) Sparse(Random random, int columns)
    {
        const int PerRow = 3;
        int rows = 10 * columns;
        int[] starts = [.. Enumerable.Range(0, rows + 1).Select(row => row * PerRow)];
        int[] indices = [.. Enumerable.Range(0, rows * PerRow).Select(k => ((k / PerRow) + (k % PerRow)) % columns)];
        return Median(
            random, SparseMatrix.FromCompressedRows(rows, columns, starts, indices, random.Normals(indices.Length)), 0);
    }

    private static (Problem, double[]) Median(Random random, Matrix features, double lambda) => (
        new RegressionProblem<L1, L1>(features, random.Targets(features, 5, out _), new(), new(lambda)),
        new double[features.Columns + 1]);

    private static (Problem, double[]) Image(Random random, int side)
    {
        double[] y = [.. random.Normals(side * side).Select((noise, i) => (2 * (i % side) / side) + (0.1 * noise))];
        return (new DenoisingProblem<Squared, GroupNorm>(y, side, side, new(), new(2, 0.06, strided: true)), y);
    }

    private static (Problem, double[]) Chain(int poses) => PoseChain.Simulate(poses).Create(new Squared());

    /// <summary>Each peak has a height and a centre, and an odd count adds a level.</summary>
    private static (Problem, double[]) Peaks(Random random, int parameters)
    {
        int peaks = parameters / 2;
        IEnumerable<string> bells = Enumerable.Range(0, peaks).Select(k => $"a{k}*exp(-(t - c{k})^2)");
        Curve curve = new(string.Join(" + ", bells) + (parameters % 2 == 1 ? " + level" : ""));
        double[] t = [.. Enumerable.Range(0, 200).Select(i => 3.0 * peaks * i / 200)];
        double[] y = [.. random.Normals(t.Length).Select((noise, i) =>
            (0.02 * noise) + Enumerable.Range(0, peaks).Sum(k => Math.Exp(-Math.Pow(t[i] - 1.5 - (3 * k), 2))))];
        double[] start = [.. Enumerable.Range(0, parameters).Select(j => j % 2 == 0 ? 0.8 : (1.5 * j) + 0.2)];
        return (curve.ToProblem(t, y), start);
    }
}
