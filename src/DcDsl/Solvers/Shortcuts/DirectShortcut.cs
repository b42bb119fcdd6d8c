using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Takes the answer of a direct method, in one step, if its duality gap passes.</summary>
internal sealed class DirectShortcut(Evaluator sum, IDirectMethod method) : Shortcut
{
    // The usual solver takes about 250 bytes a point, which is 16 MB here.
    private const int FewestWaitingPoints = 1 << 16;

    public override bool Suffices => sum.Unknowns >= FewestWaitingPoints;

    public override SolveResult Solve(IProblem problem, in Run run)
    {
        if (run.Interruption(0) is not null)
        {
            return SolveWhole(problem, in run);
        }

        if (method.Solve(run.TightTolerance, run.Cancellation) is not { } found
            || Termination.ByGap(found.Scale, found.Gap, run.TightTolerance) is not { } status)
        {
            method.Undo();
            return SolveWhole(problem, in run);
        }

        run.Report(1, 0, found.Objective, 0, 1);
        return new SolveResult
        {
            Status = status,
            Objective = found.Objective,
            OptimalityGap = found.Gap + (Simd.SumRounding * Math.Abs(found.Objective)),
            Violation = found.Violation,
            Rank = sum.Unknowns,
            Iterations = 1,
            Evaluations = 1,
            Criticality = found.Gap > 0 ? found.Gap / found.Scale : 0,
            Tolerance = run.TightTolerance,
            Starts = 1,
        };
    }
}
