using MathNet.Numerics.Statistics;

namespace DcDsl.Benchmarks;

/// <summary>The first capped 200×50 search in a fresh process, construction included.</summary>
internal static class FirstSolveRows
{
    private const string Assembly = "DcDsl.FirstSolve";

    private static readonly string[] Header =
        ["Fresh process", "First solve", "Second solve", "Whole process", "Error"];

    public static void Jit(Session session) => Run(session, "JIT", () => Child.RunAssembly(Assembly));

    public static void Native(Session session)
    {
        if (session.IsSmoke)
        {
            throw new AbsentException("a smoke run publishes nothing");
        }

        string output = Path.Combine(AppContext.BaseDirectory, "native");
        Child.Build(
            "the NativeAOT program",
            "dotnet",
            ["publish", Locations.Project($"FirstSolve/{Assembly}.csproj"), "-c", "Release", "-p:Native=true",
                "--use-current-runtime", "--disable-build-servers",
                "--artifacts-path", output + "-build", "-o", output]);
        Run(session, "NativeAOT", () =>
        {
            using Child child = new(Path.Combine(output, Assembly), []);
            return Format.ParseAll(child.ReadLine());
        });
    }

    private static void Run(Session session, string name, Func<double[]> start)
    {
        Sample[] runs = [.. Enumerable.Range(0, session.Size(7, 1)).Select(_ => Sample.Time(start))];
        string Median(Func<Sample, double> seconds) => Format.Time(runs.Select(seconds).Median());
        session.Report.Line(Header,
        [
            name,
            Median(run => run.Answer[0]),
            Median(run => run.Answer[1]),
            Median(run => run.Seconds),
            Format.Error(runs.Max(run => run.Answer[2])),
        ]);
    }
}
