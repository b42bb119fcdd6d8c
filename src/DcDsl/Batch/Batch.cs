using System.ComponentModel;
using DcDsl.Batches;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.CompilerServices;

/// <summary>What the generated <c>SolveMany</c> and <c>SearchMany</c> call.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static class Batch
{
    /// <summary>Solves or searches a problem once for each start.</summary>
    /// <param name="problem">Its bounds, scalars, penalties and weights hold for every fit.</param>
    /// <param name="name">What errors call <paramref name="x"/>.</param>
    /// <param name="x">Doubles or floats: the starts on entry, and the answers on return, fit after fit.</param>
    /// <param name="columns">
    /// For each column of each term in turn, the rows of fit after fit, or null for the problem's own. A complex column
    /// comes twice.
    /// </param>
    /// <param name="search">Whether to try several starts for each fit.</param>
    /// <param name="options">The tolerance, the threads, and what to report.</param>
    /// <param name="cancellationToken">Leaves the fits that are not yet done as cancelled.</param>
    public static BatchResult Run(
        Problem problem,
        string name,
        Array x,
        ReadOnlySpan<Array?> columns,
        bool search,
        BatchOptions? options,
        CancellationToken cancellationToken)
    {
        ArgumentNullException.ThrowIfNull(problem);
        using Evaluator.Lease lease = problem.Evaluator.Enter();
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellationToken);
        var job = new BatchJob(problem, name, x, columns, options ?? new(), stop.Token)
        {
            Searches = search && !problem.Evaluator.IsConvex,
        };
        List<FitWorker> workers = [LaneWorker.For(job) ?? new FitWorker(job)];
        while (workers.Count < Math.Min(job.Options.Threads, (job.Count - 1) / workers[0].Share + 1))
        {
            workers.Add(LaneWorker.For(job) ?? new FitWorker(job));
        }

        if (workers is [var only])
        {
            only.Work();
            return job.Finish();
        }

        Team.RunWorkers(workers.Count, k => Work(workers[k], stop));
        return job.Finish();
    }

    /// <summary>An exception from a user's code stops the other threads too.</summary>
    private static void Work(FitWorker worker, CancellationTokenSource stop)
    {
        try
        {
            worker.Work();
        }
        catch
        {
            stop.Cancel();
            throw;
        }
    }
}
