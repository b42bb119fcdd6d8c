using System.Diagnostics;
using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>One solve at default options. Its time includes stating the problem.</summary>
internal sealed record Attempt(SolveResult Result, double[] Point, double Seconds)
{
    /// <summary>Many times what any case should need, yet short enough to sit through a few.</summary>
    public static readonly TimeSpan Patience = TimeSpan.FromSeconds(10);

    public static Attempt At(Case made, Action<SolveProgress>? observer, CancellationToken cancellation)
    {
        double[] x = [.. made.Start];
        long began = Stopwatch.GetTimestamp();
        SolveResult result = Statement.Of(made).Solve(x, new SolveOptions { Observer = observer }, cancellation);
        return new(result, x, Stopwatch.GetElapsedTime(began).TotalSeconds);
    }

    /// <summary>Gives up after a while, and times a converged solve again once its code is compiled.</summary>
    public static Attempt Timed(Case made, Action<SolveProgress>? observer)
    {
        using var timeout = new CancellationTokenSource(Patience);
        Attempt first = At(made, observer, timeout.Token);
        return first.Result.Status == SolveStatus.Converged
            ? first with { Seconds = Math.Min(first.Seconds, At(made, null, CancellationToken.None).Seconds) }
            : first;
    }
}
