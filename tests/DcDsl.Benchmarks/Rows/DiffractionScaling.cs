using System.Diagnostics;

namespace DcDsl.Benchmarks;

/// <summary>Time and memory of coded diffraction as the image grows, each size in a process of its own.</summary>
internal static class DiffractionScaling
{
    /// <summary>The first argument of that process.</summary>
    public const string Verb = "measure-diffraction";

    private const int SmokeSide = 16;

    private static readonly string[] Header =
        ["Image, 8 masks", "Time", "Iterations", "Per iteration", "Over n·log₂ n", "Peak memory", "Error", "Status"];

    public static void Run(Session session)
    {
        foreach (int side in session.IsSmoke ? [SmokeSide] : new[] { 128, 256, 512, 1024 })
        {
            if (Child.RunAssembly("DcDsl.Benchmarks", Verb, $"{side}")
                is [var seconds, var iterations, var each, var peak, var error, var status])
            {
                session.Report.Line(Header,
                [
                    $"{side}×{side}",
                    Format.Time(seconds),
                    $"{iterations:N0}",
                    Format.Time(each),
                    Format.Time(each / (side * side * Math.Log2(side * side))),
                    Format.Megabytes(peak),
                    Format.Error(error),
                    $"{(SolveStatus)status}",
                ]);
            }
        }
    }

    /// <summary>Warms up on a small image, fits one of this size, and prints the figures.</summary>
    public static void Measure(int side)
    {
        Diffraction small = new(Math.Min(side, 32), 0.05, seed: 0);
        var clock = Stopwatch.StartNew();
        do
        {
            small.Fit();
        }
        while (side > SmokeSide && clock.Elapsed.TotalSeconds < 1);

        Diffraction draw = new(side, 0.05, seed: 1);
        GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        List<double> times = [];
        clock.Restart();
        PhaseFit fit = draw.Fit(new() { Observer = _ => times.Add(clock.Elapsed.TotalSeconds) });
        clock.Stop();
        using Process self = Process.GetCurrentProcess();
        Console.WriteLine($"{clock.Elapsed.TotalSeconds} {fit.Result.Iterations} "
            + $"{(times[^1] - times[0]) / (times.Count - 1)} {self.PeakWorkingSet64} {draw.Error(fit.Signal)} "
            + $"{(int)fit.Result.Status}");
    }
}
