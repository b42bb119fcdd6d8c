using System.Collections.Concurrent;
using DcDsl.Cli.Output;
using DcDsl.Models;

namespace DcDsl.Cli.Solving;

/// <summary>The finished trials of one cell of the published table. A mean over no trials is NaN.</summary>
internal sealed record CellTally(ExperimentCell Cell, TrialOutcome[] Trials)
{
    public double SuccessPercent => 100.0 * Successes.Count() / Trials.Length;

    public double MeanSeconds => Mean(Trials);

    public double MeanSuccessSeconds => Mean(Successes);

    public double LargestSuccessError => Successes.Select(trial => trial.Error).DefaultIfEmpty(double.NaN).Max();

    private IEnumerable<TrialOutcome> Successes => Trials.Where(trial => trial.Succeeded);

    private static double Mean(IEnumerable<TrialOutcome> trials) =>
        trials.Select(trial => trial.Elapsed.TotalSeconds).DefaultIfEmpty(double.NaN).Average();
}

/// <summary>Runs the trials of the published experiment, one on each thread.</summary>
internal sealed class Experiment(int trials)
{
    private static readonly IReadOnlyList<ExperimentCell> Cells = PublishedExperiment.Cells;

    private readonly TrialOutcome?[] outcomes = new TrialOutcome?[trials * Cells.Count];
    private int finished;

    public bool IsComplete => finished == outcomes.Length;

    public string Describe() =>
        $"{ProgressLine.Bar(finished, outcomes.Length)}  {finished:N0} of {outcomes.Length:N0} trials";

    /// <summary>
    /// Goes through all cells for each trial in turn, so that a cancelled run has some trials of each.
    /// </summary>
    public CellTally[] Run(Solver solver)
    {
        SolveOptions options = solver.Options with { Threads = 1 };

        // Compile each loss's code now, so that no trial's time includes it.
        SolveOptions brief = options with { MaxIterations = Math.Min(options.MaxIterations ?? 200, 200) };
        foreach (ExperimentCell cell in Cells.DistinctBy(cell => cell.Loss))
        {
            cell.Run(options.Seed, 0, solver.Schedule, brief, solver.Token);
        }

        var jobs = Partitioner.Create(Enumerable.Range(0, outcomes.Length), EnumerablePartitionerOptions.NoBuffering);
        Parallel.ForEach(jobs, new ParallelOptions { MaxDegreeOfParallelism = solver.Options.Threads }, (job, loop) =>
        {
            TrialOutcome outcome =
                Cells[job % Cells.Count].Run(options.Seed, job / Cells.Count, solver.Schedule, options, solver.Token);
            if (solver.Token.IsCancellationRequested)
            {
                loop.Stop();
                return;
            }

            outcomes[job] = outcome;
            Interlocked.Increment(ref finished);
        });

        return [.. Cells.Select((cell, place) => new CellTally(cell, [.. Finished(place)]))];

        IEnumerable<TrialOutcome> Finished(int place) =>
            outcomes.Where((_, job) => job % Cells.Count == place).OfType<TrialOutcome>();
    }
}
