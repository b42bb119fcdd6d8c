using System.Runtime.ExceptionServices;

namespace DcDsl.Solvers;

/// <summary>Solves from one start after another, and keeps the best.</summary>
internal sealed class MultiStart
{
    // A start that has not converged by then goes on only if it turns out the best.
    private const int ScreeningIterations = 600;
    private const double ScreeningTolerance = 1e-4;

    // Past this many multiplications in a product, threads share each solve, not the starts.
    private const double LargestTwinned = 4e6;

    private readonly Problem _problem;
    private readonly int _main;
    private readonly Column _guess;
    private readonly Standings _standings;
    private StartSource? _source;
    private bool _sourceIsForConvex;
    private double _exactResidual;

    public MultiStart(Problem problem)
    {
        Term[] terms = problem.Composite.Terms;
        (_problem, _guess, _standings) = (problem, Column.Allocate(problem.Unknowns), new Standings(problem.Unknowns));
        _main = Math.Max(0, Array.FindIndex(terms, term => term.Map is not (DifferenceMap or GridMap)));
    }

    public SolveResult Search(in Run run)
    {
        Composite sum = _problem.Composite;
        if (sum.IsConvex)
        {
            return _problem.Solver.Solve(in run);
        }

        Term main = sum.Terms[_main];
        if (_source is null || _sourceIsForConvex != main.Smoother.IsConvex)
        {
            (_source, _sourceIsForConvex) = (StartSource.For(_problem, _main), main.Smoother.IsConvex);
        }

        _guess.CopyFrom(sum.X);
        main.Read(0);
        _exactResidual = 1e-8 * OrderStatistics.TypicalSize(main.Sweep.Residuals, main.Settings.RowWeights, 31);
        double guessed = sum.Objective();
        int count = _source.Prepare(_guess, in run, run.Options.Starts ?? _source.DefaultCount);
        bool screens = _problem.Solver is AdaptiveSolver && run.MaxIterations > ScreeningIterations;
        Run each = run with
        {
            IsRough = !_source.AreFits,
            MaxIterations = screens ? ScreeningIterations : run.MaxIterations,
            LeastTolerance = screens && _source.AreCostly ? ScreeningTolerance : 0,
        };
        _standings.Begin(_source.Repeats);

        // The first start often ends the search, and so does not wait for twins to be made.
        bool twinned = run.Options.Threads > 1 && main.Map.ProductCost <= LargestTwinned;
        for (int index = 0; index < (twinned ? 1 : count) && !_standings.IsDecided; index++)
        {
            SolveResult result = SolveFrom(_problem, _source, index, in each, out bool exact);
            _standings.Add(result, sum.X.Span, exact);
        }

        if (twinned && count > 1 && !_standings.IsDecided)
        {
            SolveOnThreads(_source, count, each);
        }

        return Finish(in run, screens, guessed);
    }

    private SolveResult Finish(in Run run, bool screened, double guessed)
    {
        SolveResult best = _standings.Result;
        bool guessIsBetter = guessed < best.Objective - (1e-7 * Math.Abs(guessed)) || double.IsNaN(best.Objective);
        _problem.Composite.MoveTo(guessIsBetter ? _guess.Span : _standings.Point.Span);
        if (!guessIsBetter && !(screened && best.Status == SolveStatus.IterationLimit))
        {
            return best;
        }

        SolveResult last = _problem.Solver.Solve(run with { Start = best.Starts });
        return last with
        {
            Iterations = best.Iterations + last.Iterations,
            Evaluations = best.Evaluations + last.Evaluations,
            Starts = best.Starts + (guessIsBetter ? 1 : 0),
        };
    }

    private SolveResult SolveFrom(Problem problem, StartSource source, int index, in Run run, out bool exact)
    {
        Composite sum = problem.Composite;
        source.Write(index, run.Options.Seed, sum);
        sum.Move();
        double least = index == 0 ? 0 : run.LeastTolerance;
        SolveResult result = problem.Solver.Solve(run with { Start = index, LeastTolerance = least });
        exact = result.Status == SolveStatus.Converged && FitsExactly(sum);
        return least > 0 && result.Status == SolveStatus.Converged
            ? result with { Status = SolveStatus.IterationLimit }
            : result;
    }

    /// <summary>
    /// Whether far more rows are zero than there are unknowns to make them so, and no other term counts.
    /// </summary>
    private bool FitsExactly(Composite sum)
    {
        Term main = sum.Terms[_main];
        foreach (Term term in sum.Terms)
        {
            if (term != main && term.Value(0) != 0)
            {
                return false;
            }
        }

        main.Read(0);
        int zeros = 0, rows = 0, trimmed = main.Smoother.TrimmedRows;
        for (int i = 0; i < main.Rows; i++)
        {
            bool counts = main.Settings.RowWeights[i] > 0;
            rows += counts ? 1 : 0;
            zeros += counts && Math.Abs(main.Sweep.Residuals[i]) <= _exactResidual ? 1 : 0;
        }

        int wanted = trimmed > 0 ? rows - trimmed : Math.Min(rows, (rows + sum.Unknowns + 1) / 2);
        return main.Smoother.IsNonNegative && zeros >= wanted;
    }

    // Results are entered in the order of their starts, so the threads change nothing but the time.
    private void SolveOnThreads(StartSource source, int count, Run run)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var gate = new Lock();
        var waiting = new Dictionary<int, (SolveResult Result, double[] X, bool Exact)>();
        int taken = 0;
        Action<SolveProgress>? observer = run.Observer;
        run = run with { Cancellation = stop.Token, Observer = observer is null ? null : Report };
        try
        {
            Parallel.For(0, Math.Min(run.Options.Threads, count - 1), _ => Work(_problem.Twin()));
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }

        void Report(SolveProgress progress)
        {
            lock (gate)
            {
                observer(progress);
            }
        }

        void Work(Problem twin)
        {
            for (int index; !_standings.IsDecided && (index = Interlocked.Increment(ref taken)) < count;)
            {
                SolveResult result = SolveFrom(twin, source, index, in run, out bool exact);
                lock (gate)
                {
                    waiting[index] = (result, twin.Composite.X.Span.ToArray(), exact);
                    while (!_standings.IsDecided && waiting.Remove(_standings.Result.Starts, out var next))
                    {
                        _standings.Add(next.Result, next.X, next.Exact);
                    }
                }
            }

            if (_standings.IsDecided)
            {
                stop.Cancel();
            }

            GC.KeepAlive(twin);
        }
    }
}
