using System.Diagnostics;
using System.Runtime.InteropServices;
using Blocks;
using DcDsl.Testing;

namespace DcDsl.Benchmarks;

/// <summary>Pose graphs and bundles beside <c>blocks.cc</c>, which runs Ceres on one thread.</summary>
internal static class BlockRows
{
    private const int Rounds = 3;
    private const double Cap = 3.37, Near = 0.2, WarmUpSeconds = 0.3;

    private static readonly string[] GraphMethods = ["suitesparse", "eigen"];
    private static readonly string[] BundleMethods = ["dense_schur", "sparse_schur", "iterative_schur"];

    private static readonly string[] SpeedHeader =
        ["File", "DcDsl", "Steps", "Ceres", "Steps", "Its best solver", "Ratio", "DcDsl to its own end"];

    private static readonly string[] FalseHeader =
        ["Graph", "False closures", "Solver", "Within 0.2 m", "Median distance", "Worst", "Mean time"];

    /// <summary>The time to the known objective. Ours includes making the problem, and Ceres's does not.</summary>
    public static void Speed(Session session)
    {
        List<double> ratios = [];
        foreach (BlockFile file in BlockFile.All.Take(session.Size(BlockFile.All.Length, 1)))
        {
            string path = Locations.Shared("data/" + file.Name);
            Func<(Problem, double[])> create = file.Read(path);
            List<double> values = [];
            SolveResult end = Time(create, new() { Observer = step => values.Add(step.Surrogate) }).Result;
            int steps = values.Append(end.Objective).TakeWhile(value => value > file.Goal).Count();
            SolveOptions toGoal = new() { MaxIterations = steps };
            for (var clock = Stopwatch.StartNew(); clock.Elapsed.TotalSeconds < WarmUpSeconds && !session.IsSmoke;)
            {
                Time(create, toGoal);
            }

            double ours = Least(() => Time(create, toGoal) is var run && run.Result.Objective <= file.Goal
                ? run.Seconds
                : double.PositiveInfinity);
            string whole = $"{Format.Time(Time(create, new()).Seconds)}, {end.Iterations} steps, {end.Status}";
            string[] theirs = ["", "", "", ""];
            if (session.RunsPeers)
            {
                (string method, double[] first) = (file.IsGraph ? GraphMethods : BundleMethods)
                    .Select(method => (method, Ceres(method, path, file.Goal)))
                    .MinBy(run => run.Item2[0] <= file.Goal ? run.Item2[2] : double.PositiveInfinity);
                double seconds = Least(() => Ceres(method, path, file.Goal)[2]);
                ratios.Add(seconds / ours);
                theirs = [Format.Time(seconds), $"{first[1]}", method, $"{Format.Digits(ratios[^1])}×"];
            }

            session.Report.Line(
                SpeedHeader, [Path.GetFileNameWithoutExtension(path), Format.Time(ours), $"{steps}", .. theirs, whole]);
        }

        if (ratios.Count > 0)
        {
            session.Report.Note($"The geometric mean is {Format.Digits(Math.Exp(ratios.Average(Math.Log)))}×.");
        }
    }

    /// <summary>Ten draws of false closures at each share, under our capped square and under Ceres's Cauchy.</summary>
    public static void FalseClosures(Session session, string name)
    {
        const int FirstSeed = 100;
        Graph graph = G2o.Read(Locations.Shared($"data/pose-graphs/{name}.g2o"));
        (Problem problem, double[] clean) = graph.Create(new Squared());
        problem.Solve(clean);
        foreach (double share in session.IsSmoke ? [0.05] : new[] { 0.5, 0.8 })
        {
            Graph[] draws = [.. Enumerable.Range(FirstSeed, session.Size(10, 1))
                .Select(seed => graph.WithFalseClosures(new Random(seed), share))];
            Report("DcDsl, `Search`", Array.ConvertAll(draws, draw => Sample.Time(() => Search(draw))));
            if (session.RunsPeers)
            {
                Report("Ceres, Cauchy", Array.ConvertAll(draws, draw => Cauchy(session, draw)));
            }

            void Report(string solver, Sample[] samples)
            {
                double[] far = [.. samples.Select(sample => PoseDistance.Between(sample.Answer, clean)).Order()];
                session.Report.Line(FalseHeader,
                [
                    name, $"{share:P0}", solver, $"{far.Count(distance => distance <= Near)} of {far.Length}",
                    $"{far[far.Length / 2]:0.000} m", $"{far[^1]:0.000} m",
                    Format.Time(samples.Average(sample => sample.Seconds)),
                ]);
            }
        }
    }

    private static double Least(Func<double> time) => Enumerable.Range(0, Rounds).Min(_ => time());

    private static (double Seconds, SolveResult Result) Time(Func<(Problem, double[])> create, SolveOptions options)
    {
        long began = Stopwatch.GetTimestamp();
        (Problem problem, double[] x) = create();
        SolveResult result = problem.Solve(x, options);
        return (Stopwatch.GetElapsedTime(began).TotalSeconds, result);
    }

    private static double[] Search(Graph graph)
    {
        (Problem problem, double[] x) = graph.Create(new CappedSquared(Cap));
        problem.Search(x);
        return x;
    }

    private static Sample Cauchy(Session session, Graph graph)
    {
        (string path, string answer) = (Path.Join(session.Folder, "graph.g2o"), Path.Join(session.Folder, "answer"));
        File.WriteAllLines(path, graph.Odometry.Concat(graph.Closures).Select(edge => edge.Data is var m
            ? $"EDGE_SE2 {edge.From} {edge.To} {m[0]} {m[1]} {m[2]} {m[3] * m[3]} 0 0 {m[3] * m[3]} 0 {m[4] * m[4] / 8}"
            : ""));
        double seconds = Ceres("suitesparse", path, 0, answer)[2];
        return new(seconds, [.. MemoryMarshal.Cast<byte, double>(File.ReadAllBytes(answer))]);
    }

    /// <summary>Its objective, steps and seconds.</summary>
    private static double[] Ceres(string method, string path, double goal, params string[] answer)
    {
        string folder = Path.GetDirectoryName(Locations.Shared("baselines/blocks.cc"))!;
        string program = Peer.Compile("blocks", "-I", folder, "-I/usr/include/eigen3", "-lceres", "-lglog");
        using Child child = new(program, [method, path, $"{goal:R}", .. answer]);
        return Format.ParseAll(child.ReadLine());
    }
}
