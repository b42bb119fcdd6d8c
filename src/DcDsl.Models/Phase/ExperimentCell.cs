using System.Diagnostics;

namespace DcDsl.Models;

/// <summary>One loss at one outlier size in the published experiment. Threads may share a cell.</summary>
public sealed class ExperimentCell
{
    private readonly Func<PhaseTrial, Problem> _create;

    internal ExperimentCell(double omega, string loss, double published, Func<PhaseTrial, Problem> create) =>
        (Omega, Loss, PublishedSuccessPercent, _create) = (omega, loss, published, create);

    /// <summary>Ω, the median outlier.</summary>
    public double Omega { get; }

    /// <summary>The loss as the command line writes it, such as <c>capped:beta=1000</c>.</summary>
    public string Loss { get; }

    /// <summary>The success rate that the paper reports, over 50 trials.</summary>
    public double PublishedSuccessPercent { get; }

    /// <summary>The problem of recovering a trial's signal with this cell's loss.</summary>
    public Problem CreateProblem(PhaseTrial trial)
    {
        ArgumentNullException.ThrowIfNull(trial);
        return _create(trial);
    }

    /// <summary>
    /// Draws a trial and solves it. The adaptive schedule searches; any other runs from the trial's start, as
    /// published.
    /// </summary>
    public TrialOutcome Run(
        int seed,
        int trial,
        Schedule schedule,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
    {
        PhaseTrial data = PhaseTrial.Generate(seed, trial, Omega);
        Problem problem = _create(data);
        problem.Schedule = schedule;
        double[] x = data.Start;

        long began = Stopwatch.GetTimestamp();
        SolveResult result = schedule is AdaptiveSchedule
            ? problem.Search(x, options, cancellationToken)
            : problem.Solve(x, options, cancellationToken);
        TimeSpan elapsed = Stopwatch.GetElapsedTime(began);
        return new TrialOutcome(data.Error(x), elapsed, result);
    }
}
