using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Solves from one start after another, and keeps the best.</summary>
internal sealed class MultiStart
{
    // A start that has not converged by then goes on only if it turns out the best.
    private const int ScreeningIterations = 600;
    private const double ScreeningTolerance = 1e-4;

    // The starts that are tried for a minimum as low as the best, and nearer the guess.
    private const int TieBreaks = 3;

    // Past this many multiplications in a product, threads share each solve, not the starts.
    private const double LargestTwinned = 4e6;

    private readonly IProblem _problem;
    private readonly MainTerm _main;
    private readonly Column _guess;
    private readonly Standings _standings;
    private readonly Exchanges _exchanges;

    public MultiStart(IProblem problem, MainTerm main)
    {
        int unknowns = problem.Evaluator.Unknowns;
        (_problem, _main) = (problem, main);
        (_guess, _standings) = (Column.Allocate(unknowns), new Standings(problem.Evaluator));
        _exchanges = new(problem.Evaluator, _standings);
    }

    public SolveResult Search(in Run run)
    {
        Evaluator sum = _problem.Evaluator;
        if (sum.IsConvex)
        {
            return _problem.Solver.Solve(in run);
        }

        StartSource source = _main.Begin();
        _guess.CopyFrom(sum.X);
        double objective = sum.Objective(), guessed = sum.Constraints.Violation() == 0 ? objective : double.NaN;
        int count = source.Prepare(_guess, in run, run.Options.Starts ?? source.DefaultCount);
        if (source.Relaxation is { } easier)
        {
            Relax(source, new AdaptiveSolver(easier, new()), in run);
        }

        bool screens = _problem.Solver is not PublishedSolver && run.MaxIterations > ScreeningIterations;
        Run each = run with
        {
            IsRough = !source.AreFits,
            MaxIterations = screens ? ScreeningIterations : run.MaxIterations,
            LeastTolerance = screens && source.AreCostly ? ScreeningTolerance : 0,
        };
        _standings.Begin(_guess, source.Repeats);

        // The first start often ends the search, and so does not wait for twins to be made.
        bool twinned = run.Options.Threads > 1 && _main.ProductCost <= LargestTwinned;
        for (int index = 0; index < (twinned ? 1 : count) && !_standings.IsDecided; index++)
        {
            SolveResult result = SolveFrom(_problem, source, index, in each, out bool exact);
            _standings.Add(result, sum, exact);
        }

        if (twinned && count > 1 && !_standings.IsDecided)
        {
            SolveOnThreads(source, count, each);
        }

        int starts = _standings.Result.Starts;
        for (int tried = 0; tried < TieBreaks && !run.Cancellation.IsCancellationRequested; tried++)
        {
            if (!source.WriteNearer(_standings, sum))
            {
                break;
            }

            sum.MoveIn();
            SolveResult result = _problem.Solver.Solve(each with { Start = starts - 1, LeastTolerance = 0 });
            _standings.Add(result, sum, result.Status == SolveStatus.Converged && _main.FitsExactly(sum));
        }

        return Finish(in run, each with { IsRough = false, LeastTolerance = 0 }, starts, guessed);
    }

    private static void Relax(StartSource source, AdaptiveSolver solver, in Run run)
    {
        Run rough = run with { Observer = null, LeastTolerance = ScreeningTolerance };
        do
        {
            solver.Solve(rough with { MaxIterations = Math.Min(run.MaxIterations, source.RelaxedIterations) });
        }
        while (source.Continue());
    }

    /// <summary>Goes back to a guess that beats all the starts, exchanges rows, and solves to the end.</summary>
    private SolveResult Finish(in Run run, Run each, int starts, double guessed)
    {
        (Evaluator sum, Solver solver, SolveResult best) = (_problem.Evaluator, _problem.Solver, _standings.Result);
        if (guessed < Standings.Merit(best) - (Standings.SameWhenConverged * Math.Abs(guessed))
            || double.IsNaN(best.Objective))
        {
            sum.MoveTo(_guess.Span);
            _standings.Add(solver.Solve(each with { Start = starts++ }), sum);
        }

        bool exchanges = solver is not PublishedSolver && _main.HasRows && !_standings.FitsExactly;
        bool isComplete = !exchanges || _exchanges.Improve(solver, each with { Start = starts - 1 });
        best = _standings.Result with { Starts = starts };
        _standings.MoveToBest();
        return !isComplete ? best with { Status = SolveStatus.Cancelled }
            : best.Status != SolveStatus.IterationLimit || each.MaxIterations == run.MaxIterations ? best
            : solver.Solve(run with { Start = starts }).WithEffortOf(best) with { Starts = starts };
    }

    private SolveResult SolveFrom(IProblem problem, StartSource source, int index, in Run run, out bool exact)
    {
        Evaluator sum = problem.Evaluator;
        source.Write(index, run.Options.Seed, sum);
        sum.MoveIn();
        double least = index == 0 ? 0 : run.LeastTolerance;
        SolveResult result = problem.Solver.Solve(run with { Start = index, LeastTolerance = least });
        exact = result.Status == SolveStatus.Converged && _main.FitsExactly(sum);
        return result;
    }

    // Results are entered in the order of their starts, so the threads change nothing but the time.
    private void SolveOnThreads(StartSource source, int count, Run run)
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(run.Cancellation);
        var gate = new Lock();
        var waiting = new Dictionary<int, (SolveResult Result, double[] X, double[] Multipliers, bool Exact)>();
        int taken = 0;
        Action<SolveProgress>? observer = run.Observer;
        run = run with { Cancellation = stop.Token, Observer = observer is null ? null : Report };
        Team.RunWorkers(Math.Min(run.Options.Threads, count - 1), _ => Work(_problem.Twin()));

        void Report(SolveProgress progress)
        {
            lock (gate)
            {
                observer(progress);
            }
        }

        void Work(IProblem twin)
        {
            for (int index; !_standings.IsDecided && (index = Interlocked.Increment(ref taken)) < count;)
            {
                SolveResult result = SolveFrom(twin, source, index, in run, out bool exact);
                lock (gate)
                {
                    Evaluator sum = twin.Evaluator;
                    waiting[index] = (result, [.. sum.X.Span], [.. sum.Constraints.Multipliers.Span], exact);
                    while (!_standings.IsDecided && waiting.Remove(_standings.Result.Starts, out var next))
                    {
                        _standings.Add(next.Result, next.X, next.Multipliers, next.Exact);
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
