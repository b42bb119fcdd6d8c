using DcDsl.Evaluation;
using DcDsl.Numerics;
using DcDsl.Solvers;

namespace DcDsl;

// The way of one solve or search, from the user's x to a solver and back.
public abstract partial class Problem
{
    private Solver? _solver;
    private Shortcut? _shortcut;
    private Graduation? _graduation;
    private ConstantRows? _constants;
    private MultiStart? _search;

    private Solver Solver => _solver ??= Solver.For(this, _schedule);

    internal SolveResult Minimise(Span<double> x, Run run, bool search)
    {
        using Evaluator.Lease lease = Evaluator.Place(x);
        search = search && !Evaluator.IsConvex;
        Evaluator.Team.Threads = run.Options.Threads;
        Evaluator.Domain.MoveIn();
        SolveResult result = Descend(x, in run, search);
        if (_constants is not null && result.Status is SolveStatus.Converged or SolveStatus.Stalled)
        {
            _constants.Find();
            if (_constants.Outweigh(result.Objective))
            {
                result = DescendWithout(_constants, x, run, search, result);
            }
        }

        Array.ForEach(
            Evaluator.Terms, static term => term.FinalValue = term.LatestValue - CountRows.Excess(term, term.Settings));
        Evaluator.Domain.MoveIn();
        Evaluator.X.Span.CopyTo(x);
        return result;
    }

    private void Prepare(Schedule schedule)
    {
        var shortcut = Shortcut.For(Evaluator, schedule);
        (_solver, _shortcut) = (shortcut is { Suffices: true } ? null : Solver.For(this, schedule), shortcut);
        PrepareAroundSolver(schedule);
    }

    private void PrepareAroundSolver(Schedule schedule)
    {
        _graduation = Graduation.For(Evaluator, schedule);
        _constants = schedule is AdaptiveSchedule ? ConstantRows.For(Evaluator) : null;
    }

    private Problem Twin(Evaluator sum, Shortcut? shortcut)
    {
        var twin = (Problem)MemberwiseClone();
        (twin.Evaluator, twin.Terms, twin._solver, twin._search, twin._shortcut) =
            (sum, sum.Terms, null, null, shortcut);
        twin.PrepareAroundSolver(Schedule);
        return twin;
    }

    /// <summary>
    /// Solves again without rows that have turned out to be a large constant. That is known only at an answer, since a
    /// start of zeros can leave every row of a curve without a derivative.
    /// </summary>
    private SolveResult DescendWithout(
        ConstantRows constants, ReadOnlySpan<double> start, Run run, bool search, SolveResult result)
    {
        Evaluator.Gradient.CopyFrom(Evaluator.X);
        Return(start);
        if (!constants.AreStillConstant())
        {
            Return(Evaluator.Gradient.Span);
        }

        constants.LeaveOut(true);
        try
        {
            result = Descend(start, run.After(result.Iterations), search).WithEffortOf(result);
        }
        finally
        {
            constants.LeaveOut(false);
        }

        Evaluator.Move();
        double objective = Evaluator.Objective(), rounding = Simd.SumRounding * Math.Abs(objective);
        return constants.AreStillConstant()
            ? result with { Objective = objective, OptimalityGap = result.OptimalityGap + rounding }
            : Descend(start, run.After(result.Iterations), search: false).WithEffortOf(result);
    }

    private SolveResult Descend(ReadOnlySpan<double> start, in Run run, bool search)
    {
        using Checkpoint.Scope scope = Checkpoint.Watch(run.Cancellation);
        try
        {
            SolveResult result = search
                ? Search(in run)
                : _graduation?.Solve(Solver, in run) ?? _shortcut?.Solve(this, in run)
                ?? Shortcut.SolveWhole(this, in run);
            return _graduation?.Check(in result) ?? result;
        }
        catch (Exception exception) when (exception.GetBaseException() is AbandonedException)
        {
            // It was still preparing starts or a shortcut, so there is no better point yet.
            return new SolveResult
            {
                Status = SolveStatus.Cancelled,
                Objective = Return(start),
                Violation = Evaluator.Constraints.Violation(),
                Criticality = double.PositiveInfinity,
                Tolerance = run.TightTolerance,
                Starts = 1,
            };
        }
    }

    private SolveResult Search(in Run run)
    {
        Evaluator.Move();
        SolveResult result = (_search ??= new MultiStart(this, new(Evaluator))).Search(in run);

        // Another thread may have found the answer, and the terms' values are wanted.
        Evaluator.Objective();
        return result;
    }

    /// <summary>Moves to a point, within the bounds, and returns the objective there.</summary>
    private double Return(ReadOnlySpan<double> point)
    {
        point.CopyTo(Evaluator.X.Span);
        Evaluator.MoveIn();
        return Evaluator.Objective();
    }
}
