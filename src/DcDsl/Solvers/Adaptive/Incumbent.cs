using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>The point with the lowest objective that a solve has seen.</summary>
internal sealed class Incumbent(Evaluator sum)
{
    // Any small share would do: this one leaves alone the answers that are merely smaller than their start.
    private const double VanishedShare = 1e-8;

    private double _startSquares;

    // Of the largest x so far; NaN once the apex has been tried.
    private double _largestSquares;

    public Column Point { get; } = Column.Allocate(sum.Unknowns);

    public double Objective { get; private set; }

    /// <summary>Starts at the current point, which has this objective.</summary>
    public void Begin(double objective)
    {
        Point.CopyFrom(sum.X);
        (Objective, _startSquares) = (objective, sum.Team.Dot(sum.X, sum.X));
        _largestSquares = _startSquares;
    }

    /// <summary>
    /// Keeps the current point if it is lower, and returns by how much it is. Under constraints the objective ranks no
    /// points, and the last is the best.
    /// </summary>
    public double Offer(double objective)
    {
        double gain = sum.Constraints.AreInForce ? 0 : Objective - objective;
        if (gain >= 0)
        {
            Objective = objective;
            Point.CopyFrom(sum.X);
        }

        return gain;
    }

    /// <summary>Moves to the best point, unless the current one is within a margin of it, or lower after all.</summary>
    public void Restore(double margin)
    {
        sum.Move();
        double current = sum.Objective();
        if (current <= Objective + margin)
        {
            return;
        }

        sum.Scratch.CopyFrom(sum.X);
        sum.MoveTo(Point.Span);
        if (sum.Objective() > current)
        {
            sum.MoveTo(sum.Scratch.Span);
        }
    }

    /// <summary>
    /// An answer of 0 to data of 0 has no scale, so steps would shrink x for ever. Once x is lost beside the start,
    /// this moves to the origin if no point can be lower.
    /// </summary>
    public bool ReachOrigin() =>
        HasVanished(sum.Team.Dot(sum.X, sum.X), _startSquares) && sum.IsNonNegative && TryOrigin(highest: 0);

    /// <summary>
    /// Nor has a linear program whose answer is the apex of a cone. Once x is lost beside what it was, this moves to
    /// the origin if that is feasible, so that the multipliers can be tested there. It does so once in a solve.
    /// </summary>
    public bool ReachApex()
    {
        if (!sum.Constraints.AreInForce || sum.IsNonNegative || !sum.IsConvex)
        {
            return false;
        }

        double squares = sum.Team.Dot(sum.X, sum.X);
        _largestSquares = Math.Max(_largestSquares, squares);
        bool hasVanished = HasVanished(squares, _largestSquares);
        _largestSquares = hasVanished ? double.NaN : _largestSquares;
        return hasVanished && TryOrigin(highest: double.PositiveInfinity);
    }

    private bool HasVanished(double squares, double before) =>
        squares > 0 && squares < VanishedShare * VanishedShare * before && sum.Bounds is not { HasOrigin: false };

    private bool TryOrigin(double highest)
    {
        sum.Scratch.CopyFrom(sum.X);
        sum.Team.Clear(sum.X);
        sum.Move();
        bool stays = sum.Objective() <= highest && sum.Constraints.Violation() == 0;
        if (!stays)
        {
            sum.MoveTo(sum.Scratch.Span);
            sum.Objective();
        }

        return stays;
    }
}
