using DcDsl.Evaluation;
using DcDsl.Solvers;

namespace DcDsl;

// A sequence of solves that differ in one penalty.
public abstract partial class Problem
{
    /// <summary>
    /// Solves under each penalty in turn, each time from the last answer. For smooth losses on matrices plus a
    /// separable penalty on x this is one computation, and much faster than as many solves. It allocates.
    /// </summary>
    /// <param name="term">The term whose penalty changes. It is left with the last one that was reached.</param>
    /// <param name="penalties">The penalties, best from the strongest to the weakest in small steps.</param>
    /// <param name="x">The start on entry, and the last answer on return.</param>
    /// <param name="visit">Gets each answer, which is valid during the call. It must not call into the problem.</param>
    /// <param name="options">Limits, tolerance and observer, for each solve.</param>
    /// <param name="cancellationToken">Ends the path at a point whose status says so.</param>
    public void SolvePath<TPenalty>(
        Term<TPenalty> term,
        TPenalty[] penalties,
        double[] x,
        Action<PathPoint> visit,
        SolveOptions? options = null,
        CancellationToken cancellationToken = default)
        where TPenalty : struct, IPenalty<TPenalty>
    {
        ArgumentNullException.ThrowIfNull(term);
        ArgumentNullException.ThrowIfNull(penalties);
        ArgumentNullException.ThrowIfNull(visit);
        Require.Vector(Require.Given(x), Unknowns);
        CheckOwn(term);
        var run = new Run(options ?? _defaults, cancellationToken);
        CoordinateSolver? driver = _shortcut is null && term.IsBare && _schedule is AdaptiveSchedule adaptive
            ? Solver as CoordinateSolver ?? CoordinateSolver.For(Evaluator, adaptive, term)
            : null;
        for (int index = 0; index < penalties.Length; index++)
        {
            term.Penalty = penalties[index];
            SolveResult result = driver is null ? default : Follow(driver, x, in run, index, penalties.Length);
            if (driver is null || _constants?.Outweigh(result.Objective) == true)
            {
                (driver, result) = (null, Net(Minimise(x, run, search: false)));
            }

            using Evaluator.Lease lease = Evaluator.Enter();
            visit(new PathPoint(this, driver, index, result));
            if (result.Status == SolveStatus.Cancelled)
            {
                return;
            }
        }
    }

    /// <summary>Refuses a term of another problem.</summary>
    internal void CheckOwn(Term term)
    {
        if (Array.IndexOf(Evaluator.Terms, term) < 0)
        {
            throw new ArgumentException($"{term.Name} is a term of another problem.", nameof(term));
        }
    }

    private SolveResult Follow(CoordinateSolver driver, double[] x, in Run run, int index, int count)
    {
        using Evaluator.Lease lease = index == 0 ? Evaluator.Place(x) : Evaluator.Enter();
        Evaluator.Team.Threads = run.Options.Threads;
        if (index == 0)
        {
            Return(x);
            _constants?.Find();
        }

        SolveResult result = driver.Follow(in run, isFirst: index == 0, left: count - index);
        Array.ForEach(Evaluator.Terms, static term => term.FinalValue = term.LatestValue);
        Evaluator.Domain.MoveIn();
        Evaluator.X.Span.CopyTo(x);
        return result;
    }
}
