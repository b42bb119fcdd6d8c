namespace DcDsl.Tests.Adaptive;

/// <summary>Seeded data, and checks that know nothing of the solver.</summary>
internal sealed class Simulation(int seed)
{
    public Random Random { get; } = new(seed);

    public static double[] Fill(int length, Func<int, double> entry) => [.. Enumerable.Range(0, length).Select(entry)];

    public static double[] Times(double[][] rows, double[] x) =>
        Fill(rows.Length, i => rows[i].Select((a, j) => a * x[j]).Sum());

    public static SolveResult Converge(Problem problem, double[] x, bool search = false, SolveOptions? options = null)
    {
        CancellationToken token = TestContext.Current.CancellationToken;
        SolveResult result = search ? problem.Search(x, options, token) : problem.Solve(x, options, token);
        Assert.True(result.Status == SolveStatus.Converged, result.ToString());
        Assert.Equal(problem.Objective(x), result.Objective, 1e-12 * Math.Abs(result.Objective));
        return result;
    }

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - Random.NextDouble())) * double.CosPi(2 * Random.NextDouble());

    public double[] Normals(int length) => Fill(length, _ => Normal());

    public double[][] Rows(int rows, int columns) => [.. Enumerable.Range(0, rows).Select(_ => Normals(columns))];

    /// <summary>Half of the coefficients are zero, and every tenth row is an outlier.</summary>
    public (double[][] Rows, double[] Y) Regression(int rows, int columns, double noise = 0.3)
    {
        double[][] a = Rows(rows, columns);
        double[] clean = Times(a, Fill(columns, j => j % 2 == 0 ? 2 * Normal() : 0));
        return (a, Fill(rows, i => clean[i] + 1 + (noise * Normal()) + (i % 10 == 9 ? 30 : 0)));
    }

    public (DenseMatrix Matrix, double[] B, double[] Truth) Intensities(
        int rows, int columns, int outliers, double noise = 0)
    {
        double[][] a = Rows(rows, columns);
        double[] truth = Normals(columns), u = Times(a, truth);
        return (new(a), Fill(rows, i => i < outliers ? 1000 / Random.NextDouble() : (u[i] * u[i]) + (noise * Normal())),
            truth);
    }

    /// <summary>
    /// The objective falls along no axis or random direction. A fall that a tiny part of the step does not share
    /// lies beyond a ridge.
    /// </summary>
    public void AssertLocalMinimum(Problem problem, double[] x)
    {
        double objective = problem.Objective(x), size = x.Max(Math.Abs) + 1e-3;
        for (int trial = 0; trial < 200; trial++)
        {
            double reach = size * Math.Pow(10, -3 - (2 * Random.NextDouble()));
            int axis = trial % 2 == 0 ? Random.Next(x.Length) : -1;
            double[] step = Fill(x.Length, j => axis < 0 || j == axis ? reach * Normal() : 0);
            Assert.True(
                Fall(1) <= (3e-8 * Math.Abs(objective)) + 1e-10 || Fall(1e-5) < 1e-6 * Fall(1),
                $"{problem} falls by {Fall(1)} near {string.Join(' ', x)}");

            double Fall(double share) => objective - problem.Objective(Fill(x.Length, j => x[j] + (share * step[j])));
        }
    }
}
