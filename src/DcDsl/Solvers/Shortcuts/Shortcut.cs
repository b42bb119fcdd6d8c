using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>A faster way to the answer that a problem's form allows. Where it fails, the usual one follows.</summary>
internal abstract class Shortcut
{
    /// <summary>Whether it nearly always ends the solve, so that the usual solver can wait with its memory.</summary>
    public virtual bool Suffices => false;

    /// <summary>One for the default method, if the problem has the form for one.</summary>
    public static Shortcut? For(Evaluator sum, Schedule schedule) =>
        schedule is not AdaptiveSchedule { Step: StepKind.Automatic } adaptive ? null
        : ((IDirectMethod?)Chain.For(sum) ?? QuadraticProgram.For(sum)) is { } direct ? new DirectShortcut(sum, direct)
        : PooledRows.For(sum) is { } pooled ? new PooledShortcut(pooled, adaptive)
        : null;

    /// <summary>Solves from X, which is inside the bounds. The terms have not been moved there.</summary>
    public abstract SolveResult Solve(IProblem problem, in Run run);

    /// <summary>Takes the usual way, after any effort on another.</summary>
    public static SolveResult SolveWhole(IProblem problem, in Run run, in SolveResult spent = default)
    {
        problem.Evaluator.Move();
        return problem.Solver.Solve(run.After(spent.Iterations)).WithEffortOf(spent);
    }
}
