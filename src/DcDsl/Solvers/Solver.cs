using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>A method, with its memory for one problem.</summary>
internal abstract class Solver
{
    /// <summary>The solver of a schedule, with its memory.</summary>
    public static Solver For(IProblem problem, Schedule schedule) => schedule switch
    {
        SmoothingSchedule when problem.Evaluator.Constraints.Terms is [var first, ..] => throw new ArgumentException(
            $"{first.Name} is a constraint, which the published method cannot hold. Use the adaptive schedule, or " +
            "SetBounds."),
        SmoothingSchedule published => new PublishedSolver(problem, published),
        AdaptiveSchedule adaptive when CoordinateSolver.For(problem.Evaluator, adaptive) is { } steps => steps,
        _ => Adaptive(problem.Evaluator, (AdaptiveSchedule)schedule),
    };

    /// <summary>Descends from the point that the problem has moved to, and leaves the answer there.</summary>
    public abstract SolveResult Solve(in Run run);

    private static Solver Adaptive(Evaluator sum, AdaptiveSchedule schedule) =>
        CountSolver.Around(SmallFitSolver.Before(new AdaptiveSolver(sum, schedule), sum, schedule), sum);
}
