using DcDsl.Algebra;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Variable smoothing as published: one backtracked gradient step on each surrogate.</summary>
internal sealed class PublishedSolver(IProblem problem, SmoothingSchedule schedule) : Solver
{
    private const double DefaultTolerance = 1e-3;

    // Lx is updated along each step; now and then it is worked out afresh, against drift.
    private const int RefreshPeriod = 64;
    private const int MostIdleIterations = 20;

    // With ρ very close to 1, reaching the smallest step could take years.
    private const int MostTrials = 100_000;

    private double _smallestStep;
    private int _trials;
    private CancellationToken _cancellation;

    /// <summary>Whether a step can still change x.</summary>
    public bool CanStep(double step) =>
        step > _smallestStep && ++_trials <= MostTrials && !_cancellation.IsCancellationRequested;

    /// <summary>
    /// The Armijo loop, for terms that have no generated one, and under bounds. There the trials are projected, and so
    /// lie on no line: each takes a product. Returns the accepted step, or 0.
    /// </summary>
    public double Backtrack(double surrogate, double squares, ref long evaluations)
    {
        (Evaluator sum, Backtracking rule) = (problem.Evaluator, problem.Backtracking);
        for (double step = rule.InitialStep; CanStep(step); step *= rule.Shrink)
        {
            evaluations++;
            if (sum.Bounds is { } box)
            {
                squares = Project(sum, box, step);
                sum.Aim();
            }

            if (sum.Evaluate(sum.Bounds is null ? step : 1) <= surrogate - (rule.SufficientDecrease * step * squares))
            {
                return step;
            }
        }

        return 0;
    }

    public override SolveResult Solve(in Run run)
    {
        Evaluator sum = problem.Evaluator;
        sum.Begin(augmented: false);
        _cancellation = run.Cancellation;
        long evaluations = 0;
        for (int done = 0, idle = 0; ; done++)
        {
            double smoothing = NextSmoothing(done + 1, 0.5 / sum.WeakConvexity);
            sum.Smooth(smoothing);
            double surrogate = sum.Evaluate(0);
            evaluations++;
            sum.Differentiate(sum.Gradient);
            double squares = sum.Bounds is null
                ? sum.Team.Dot(sum.Gradient, sum.Gradient)
                : Project(sum, sum.Bounds, problem.Backtracking.InitialStep);
            double norm = Math.Sqrt(squares);
            SolveStatus? status = !double.IsFinite(surrogate + squares) ? SolveStatus.NotFinite
                : Termination.ByGradient(norm, run.Tolerance ?? DefaultTolerance)
                    ?? run.Interruption(done)
                    ?? (idle >= MostIdleIterations ? SolveStatus.Stalled : null);
            if (status is { } reason)
            {
                sum.Move();
                return new SolveResult
                {
                    Status = reason,
                    Objective = sum.Objective(),
                    Iterations = done,
                    Evaluations = evaluations,
                    GradientNorm = norm,
                    Criticality = norm,
                    Tolerance = run.Tolerance ?? DefaultTolerance,
                    Starts = 1,
                };
            }

            BeginTrials(sum);
            double step = Step(sum, surrogate, squares, ref evaluations);
            idle = step > 0 ? 0 : idle + 1;
            if (step == 0 || (done + 1) % RefreshPeriod == 0)
            {
                sum.Move();
            }

            run.Report(done + 1, smoothing, surrogate, norm, step);
        }
    }

    private double NextSmoothing(int iteration, double largest)
    {
        double smoothing = schedule.Smoothing(iteration, largest);
        return smoothing > 0 && smoothing <= largest * (1 + (4 * Simd.Epsilon)) && double.IsFinite(smoothing)
            ? smoothing
            : throw Require.Range(
                nameof(smoothing), $"above 0 and at most 1/(2η) = {largest:G15} in iteration {iteration}", smoothing);
    }

    /// <summary>Aims at the projection of x − step·gradient. Returns ‖move/step‖².</summary>
    private static double Project(Evaluator sum, Box box, double step)
    {
        sum.Team.Scale(-step, sum.Gradient, sum.Direction);
        box.Confine(sum.Direction);
        return sum.Team.Dot(sum.Direction, sum.Direction) / (step * step);
    }

    private double Step(Evaluator sum, double surrogate, double squares, ref long evaluations)
    {
        double step;
        if (sum.Bounds is null)
        {
            sum.Team.Scale(-1, sum.Gradient, sum.Direction);
            sum.Aim();
            sum.AllowEarlyRefusal();
            step = problem.Backtrack(surrogate, squares, ref evaluations);
        }
        else
        {
            step = Backtrack(surrogate, squares, ref evaluations);
        }

        if (step > 0)
        {
            sum.Advance(sum.Bounds is null ? step : 1);
        }

        return step;
    }

    private void BeginTrials(Evaluator sum)
    {
        double reach = double.PositiveInfinity;
        for (int j = 0; j < sum.Unknowns; j++)
        {
            reach = sum.Gradient[j] == 0 ? reach : Math.Min(reach, Math.Abs(sum.X[j] / sum.Gradient[j]));
        }

        (_smallestStep, _trials) = (Math.Max(Simd.Tiny, reach * Simd.Epsilon / 4), 0);
    }
}
