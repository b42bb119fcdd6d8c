using DcDsl.Evaluation;

namespace DcDsl.Batches;

/// <summary>The checked arguments of many fits, their results, and the queue that threads take them from.</summary>
internal sealed class BatchJob
{
    // About what is left to gain when x is rounded to floats, in a fit whose noise is a thousandth of its signal.
    private const double SingleTolerance = 1e-6;

    private readonly Lock _gate = new();
    private long _taken;
    private int _done;

    public BatchJob(
        Problem problem,
        string name,
        Array x,
        ReadOnlySpan<Array?> columns,
        BatchOptions options,
        CancellationToken cancellation)
    {
        ArgumentNullException.ThrowIfNull(x, name);
        (Problem, X, Options, Count) = (problem, x, options with { }, x.Length / problem.Unknowns);
        if (x.Length % problem.Unknowns != 0)
        {
            throw new ArgumentException(
                Require.Text($"{name} has {x.Length} entries, but each fit needs {problem.Unknowns}."), name);
        }

        Columns = new Array?[problem.Terms.Count][];
        for (int t = 0; t < Columns.Length; t++)
        {
            Term term = problem.Terms[t];
            Columns[t] = columns[..term.Settings.Data.Length].ToArray();
            columns = columns[Columns[t].Length..];
            foreach ((Array? values, string column) in Columns[t].Zip(term.Settings.DataNames))
            {
                long needed = (long)Count * term.Rows;
                if (values is not null && values.Length != needed)
                {
                    throw new ArgumentException(
                        Require.Text($"{column} has {values.Length} entries, but {needed} are needed: ")
                        + Require.Text($"{term.Rows} for each of the {Count} fits that {name} holds."),
                        column);
                }
            }
        }

        double? tolerance = options.Tolerance ?? (IsSingle ? SingleTolerance : null);
        Run = new Run(options.Each with { Tolerance = tolerance }, cancellation);
        Result = new(Count, options.StandardErrors ? x.Length : 0);
    }

    public Problem Problem { get; }

    /// <summary>Doubles or floats.</summary>
    public Array X { get; }

    public bool IsSingle => X is float[];

    /// <summary>For each term, its columns; null for one that the fits share.</summary>
    public Array?[][] Columns { get; }

    public BatchOptions Options { get; }

    /// <summary>The settings of one fit.</summary>
    public Run Run { get; }

    public bool Searches { get; init; }

    /// <summary>The number of fits.</summary>
    public int Count { get; }

    public BatchResult Result { get; }

    /// <summary>Hands out up to so many fits; none once all are taken, or the work is cancelled.</summary>
    public (int First, int End) Take(int most)
    {
        long end = Interlocked.Add(ref _taken, most);
        return Run.Cancellation.IsCancellationRequested
            ? default
            : ((int)Math.Min(end - most, Count), (int)Math.Min(end, Count));
    }

    /// <summary>The result, without the constant that counts of 0 have added to each objective.</summary>
    public BatchResult Finish()
    {
        Term[] terms = Problem.Evaluator.Terms;
        FitData? data = Array.Exists(terms, CountRows.HasCounts) ? new(this) : null;
        for (int fit = 0; data is not null && fit < Count; fit++)
        {
            data.Read(fit);
            double excess = 0;
            for (int t = 0; t < terms.Length; t++)
            {
                excess += CountRows.Excess(terms[t], data.Settings[t]);
            }

            Result.Objectives[fit] = CountRows.Net(Result.Objectives[fit], excess);
        }

        return Result;
    }

    /// <summary>Learns that so many more fits are done.</summary>
    public void Report(int done)
    {
        if (done > 0 && Options.Progress is { } progress)
        {
            lock (_gate)
            {
                progress.Report(_done += done);
            }
        }
    }
}
