using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// What a fit to counts needs around its solver, because a mean cannot be negative. Each part takes its memory when it
/// is first needed.
/// </summary>
internal sealed class CountSolver(Evaluator sum, Solver plain) : Solver
{
    // A solve that has not ended by then is probably at the kink where a mean is 0.
    private const int PlainIterations = 100;

    // Each round of least squares gives only a start.
    private const int MostLifts = 12;
    private const double LiftTolerance = 1e-4;

    private readonly double[] _kept = new double[sum.Unknowns];
    private (CountTwin Twin, AdaptiveSolver Solver)? _squares, _constrained;

    /// <summary>The solver itself, unless a term has counts.</summary>
    public static Solver Around(Solver plain, Evaluator sum) =>
        Array.Exists(sum.Terms, CountRows.HasCounts) ? new CountSolver(sum, plain) : plain;

    /// <summary>
    /// The likeliest mean at a count of 0 may be 0, as with a background that is not there. The plain problem only
    /// creeps towards that kink, so one with a constraint finishes.
    /// </summary>
    public override SolveResult Solve(in Run run)
    {
        if (!double.IsFinite(sum.Objective()))
        {
            Lift(in run);
        }

        if (run.MaxIterations <= PlainIterations || CountRows.Excess(sum) == 0)
        {
            return plain.Solve(in run);
        }

        SolveResult first = plain.Solve(run with { MaxIterations = PlainIterations });
        if (first.Status is not (SolveStatus.Stalled or SolveStatus.IterationLimit))
        {
            return first;
        }

        (CountTwin twin, AdaptiveSolver solver) = _constrained ??= With(CountTwin.Constrained(sum));
        twin.Begin();
        SolveResult held = solver.Solve(run.After(first.Iterations)).WithEffortOf(first);
        sum.X.Span.CopyTo(_kept);
        sum.MoveTo(twin.Sum.X.Span);
        if (held.Status != SolveStatus.Converged)
        {
            if (!(sum.Objective() < first.Objective))
            {
                sum.MoveTo(_kept);
            }

            return plain.Solve(run.After(held.Iterations) with { IsHard = true }).WithEffortOf(held);
        }

        Span<double> multipliers = sum.Constraints.Multipliers.Span;
        twin.Sum.Constraints.Multipliers.Span[..multipliers.Length].CopyTo(multipliers);
        return held with { Objective = sum.Objective(), Violation = sum.Constraints.Violation() };
    }

    private static (CountTwin, AdaptiveSolver) With(CountTwin twin) => (twin, new(twin.Sum, new()));

    /// <summary>
    /// Moves to where every count above 0 has a mean above 0, if least squares can find such a point.
    /// </summary>
    private void Lift(in Run run)
    {
        (CountTwin twin, AdaptiveSolver solver) = _squares ??= With(CountTwin.Squares(sum));
        Run rough = run with { MaxIterations = 2 * PlainIterations, Tolerance = LiftTolerance, Observer = null };
        sum.X.Span.CopyTo(_kept);
        twin.Begin();
        for (int round = 0; round < MostLifts && run.Interruption(0) is null; round++)
        {
            twin.Stress();
            solver.Solve(in rough);
            sum.MoveTo(twin.Sum.X.Span);
            if (double.IsFinite(sum.Objective()))
            {
                return;
            }
        }

        sum.MoveTo(_kept);
    }
}
