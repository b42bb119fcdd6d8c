using System.Diagnostics;
using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>One solve at default options. Its time includes stating the problem.</summary>
internal sealed record Attempt(SolveResult Result, double[] Point, double Seconds)
{
    /// <summary>Many times what any case should need, yet short enough to sit through a few.</summary>
    private static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static Attempt At(Case made, Action<SolveProgress>? observer = null)
    {
        double[] x = [.. made.Start];
        using var timeout = new CancellationTokenSource(Patience);
        long began = Stopwatch.GetTimestamp();
        SolveResult result = Statement.Of(made).Solve(x, new SolveOptions { Observer = observer }, timeout.Token);
        return new(result, x, Stopwatch.GetElapsedTime(began).TotalSeconds);
    }

    /// <summary>Times a converged solve again, now that its code is compiled.</summary>
    public Attempt Warmed(Case made) => Result.Status == SolveStatus.Converged && Seconds < Patience.TotalSeconds
        ? this with { Seconds = Math.Min(Seconds, At(made).Seconds) }
        : this;
}
