using Cluster;
using DcDsl.Orleans;
using DcDsl.Orleans.Worker;
using MathNet.Numerics.Statistics;

namespace DcDsl.Benchmarks;

/// <summary>A median regression on one and on two worker processes, each with one thread, and in one process.</summary>
internal static class ClusterRows
{
    private const int Shards = 2;
    private const double Target = 1.6;

    private static readonly string[] Header =
        ["Median regression", "On", "Time", "Iterations", "Rounds", "Per round", "Bytes per iteration", "Objective"];

    public static void Run(Session session)
    {
        if (session.IsSmoke)
        {
            throw new AbsentException("a smoke run starts no cluster");
        }

        Case large = Case.Named("large"), tiny = Case.Named("tiny");
        double one = On(session, 1, large, tiny).GetAwaiter().GetResult();
        double two = On(session, 2, large, tiny).GetAwaiter().GetResult();
        Problem whole = large.Whole(Shards);
        foreach (StepKind kind in new[] { StepKind.Newton, StepKind.Automatic })
        {
            whole.Schedule = new AdaptiveSchedule(kind);
            SolveResult result = default;
            double seconds = Median(3, () => result = whole.Solve(new double[whole.Unknowns]));
            string name = kind == StepKind.Newton ? "one process, all rows" : "one process, pooled rows";
            session.Report.Line(Header,
            [
                Size(large), name, Format.Time(seconds), $"{result.Iterations}", "", "", "", $"{result.Objective:F3}",
            ]);
        }

        string verdict = one / two >= Target ? "met" : "**missed**";
        session.Report.Note($"Two workers are {one / two:F2}× as fast as one; the target of {Target}× is {verdict}.");
    }

    /// <summary>Returns the time of the large case. The tiny one shows what a round costs.</summary>
    private static async Task<double> On(Session session, int workers, Case large, Case tiny)
    {
        await using LocalCluster cluster = await LocalCluster.StartAsync(workers);
        await Time(tiny, warmUps: 60, repeats: 21);
        return await Time(large, warmUps: 1, repeats: 3);

        async Task<double> Time(Case rows, int warmUps, int repeats)
        {
            await using ShardedProblem problem = await cluster.Shards.SpreadAsync(rows.Form(), rows.Name, Shards);
            SolveResult result = default;
            void Solve() => result = problem.SolveAsync(new double[rows.Columns + 1]).GetAwaiter().GetResult();
            Median(warmUps, Solve);
            double seconds = Median(repeats, Solve);
            (long rounds, long bytes) = problem.Traffic;
            session.Report.Line(Header,
            [
                Size(rows), workers == 1 ? "one worker" : "two workers", Format.Time(seconds), $"{result.Iterations}",
                $"{rounds}", Format.Time(seconds / rounds), $"{bytes / result.Iterations:N0}", $"{result.Objective:F3}",
            ]);
            return seconds;
        }
    }

    private static string Size(Case rows) => $"{rows.Rows:N0}×{rows.Columns}";

    private static double Median(int repeats, Action solve) =>
        Enumerable.Range(0, repeats).Select(_ => Sample.Repeat(1, [], solve).Seconds).Median();
}
