using System.Diagnostics;

namespace DcDsl.Benchmarks;

/// <summary>Time and memory at 1, 10 and 100 times the usual size, each in a process of its own.</summary>
internal static class Scaling
{
    /// <summary>The first argument of that process.</summary>
    public const string Verb = "measure-size";

    private const double SmokeFactor = 0.02;

    // A longer chain bends more freely and takes more steps, so each size gets the same few.
    private const int ChainIterations = 10;

    private static readonly TimeSpan Limit = TimeSpan.FromMinutes(2);

    private static readonly string[] Header =
    [
        "Problem", "Time", "Iterations", "Per iteration", "Per iteration and row", "Workspace", "Peak memory",
        "Allocated by `Solve`", "Status",
    ];

    public static void Run(Session session, string kind)
    {
        foreach (double factor in session.IsSmoke ? [SmokeFactor] : new[] { 1.0, 10, 100 })
        {
            if (Child.RunAssembly("DcDsl.Benchmarks", Verb, kind, $"{factor}")
                is [var seconds, var iterations, var workspace, var peak, var allocated, var status])
            {
                (string name, int rows) = Describe(kind, factor);
                session.Report.Line(Header,
                [
                    name,
                    Format.Time(seconds),
                    $"{iterations:N0}",
                    Format.Time(seconds / iterations),
                    Format.Time(seconds / iterations / rows),
                    Format.Megabytes(workspace),
                    Format.Megabytes(peak),
                    $"{allocated:N0} B",
                    $"{(SolveStatus)status}",
                ]);
            }
        }
    }

    /// <summary>
    /// Warms up on a small problem, solves one of this size, and prints the figures.
    /// </summary>
    public static void Measure(string kind, double factor)
    {
        (Func<Problem> createSmall, double[] smallStart) = Prepare(kind, Math.Min(factor, 1));
        SolveOptions options = new() { MaxIterations = kind == "chain" ? ChainIterations : null };
        Problem small = createSmall();
        var clock = Stopwatch.StartNew();
        do
        {
            small.Solve(smallStart.ToArray(), options);
        }
        while (factor > SmokeFactor && clock.Elapsed.TotalSeconds < 1);

        (Func<Problem> create, double[] x) = Prepare(kind, factor);
        GC.Collect();
        using CancellationTokenSource limit = new(Limit);
        long before = GC.GetAllocatedBytesForCurrentThread();
        Problem problem = create();
        long workspace = GC.GetAllocatedBytesForCurrentThread() - before;

        // A background collection that is still running would disturb the count.
        GC.Collect();
        long built = GC.GetAllocatedBytesForCurrentThread();
        clock.Restart();
        SolveResult result = problem.Solve(x, options, limit.Token);
        clock.Stop();
        long allocated = GC.GetAllocatedBytesForCurrentThread() - built;
        using Process self = Process.GetCurrentProcess();
        Console.WriteLine($"{clock.Elapsed.TotalSeconds} {result.Iterations} {workspace} "
            + $"{self.PeakWorkingSet64} {allocated} {(int)result.Status}");
    }

    private static int Side(double factor) => (int)Math.Round(204.8 * Math.Sqrt(factor));

    private static (string Name, int Rows) Describe(string kind, double factor)
    {
        int rows = (int)(10_000 * factor), side = Side(factor);
        return kind switch
        {
            "regression" => ($"Sparse lasso, {rows:N0}×{rows / 10:N0}", rows),
            "chain" => ($"Pose chain with local closures, {rows:N0} poses", rows),
            "trend" => ($"Order-2 trend, {rows:N0} points", rows),
            _ => ($"Total variation, {side}×{side}", side * side),
        };
    }

    private static (Func<Problem> Create, double[] Start) Prepare(string kind, double factor)
    {
        int rows = Describe(kind, factor).Rows, side = Side(factor);
        if (kind == "regression")
        {
            return SparseLasso(rows, rows / 10);
        }

        if (kind == "chain")
        {
            Blocks.Graph chain = PoseChain.Simulate(rows);
            return (() => chain.Create(new Squared()).Problem, chain.Create(new Squared()).X);
        }

        double[] y = kind == "trend" ? Simulated.Series(rows) : Simulated.Image(side);
        return (
            () => kind == "trend"
                ? new TrendProblem<Squared, L1>(y, 2, new Squared(), new L1(100))
                : new DenoisingProblem<Squared, GroupNorm>(
                    y, side, side, new Squared(), new(2, ImageRow.Lambda, strided: true)),
            [.. y]);
    }

    /// <summary>A column has 100 entries at any size, so one λ keeps the same share of the columns.</summary>
    private static (Func<Problem> Create, double[] Start) SparseLasso(int rows, int columns)
    {
        const int PerRow = 10;
        Random random = new(1);
        int[] starts = [.. Enumerable.Range(0, rows + 1).Select(row => row * PerRow)];
        int[] indices = [.. Enumerable.Range(0, rows * PerRow).Select(_ => random.Next(columns))];
        SparseMatrix features =
            SparseMatrix.FromCompressedRows(rows, columns, starts, indices, random.Normals(indices.Length));
        double[] targets = random.Targets(features, columns / 20, out _);
        return (
            () => new RegressionProblem<Squared, L1>(features, targets, new Squared(), new L1(30)),
            new double[columns + 1]);
    }
}
