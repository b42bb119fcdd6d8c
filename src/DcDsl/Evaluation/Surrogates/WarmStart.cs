using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>
/// The multipliers of a constrained convex problem's last answer, for a solve that starts at that very point. With x
/// they give the active set too. Any other start owes nothing to earlier solves.
/// </summary>
internal sealed class WarmStart(Surrogate surrogate)
{
    // With the active set nearly known, each term can start with this share of its first μ.
    private const double Sharpening = 0.1;

    private readonly Evaluator _sum = surrogate.Sum;
    private readonly Column _answer = Column.Allocate(IsFree(surrogate) ? 0 : surrogate.Sum.Unknowns);

    // In the user's units, as the next solve may scale the rows otherwise.
    private readonly Column[] _multipliers = Array.ConvertAll(
        surrogate.Sum.Terms,
        term => Column.Allocate(IsFree(surrogate) || term.Smoother.IsSmooth ? 0 : term.State.Count));

    private bool _isKept;

    /// <summary>Takes the slopes of a point that has converged.</summary>
    public void Keep()
    {
        _isKept = surrogate.IsConvex && _sum.Constraints.AreInForce;
        for (int k = 0; k < _multipliers.Length && _isKept; k++)
        {
            (Column kept, Term term) = (_multipliers[k], _sum.Terms[k]);
            for (int i = 0; i < kept.Length; i++)
            {
                kept[i] = surrogate.Terms[k].IsActive ? term.State.ConvexSlopes[i] * Unit(term, i) : 0;
            }
        }

        _answer.CopyFrom(_sum.X.Slice(0, _answer.Length));
    }

    /// <summary>
    /// Chooses every first μ and, once, hands the terms those multipliers if x is still that point. An answer is no
    /// guide to the scales of the next problem: its zeros are rounding, and it may lie far out along a free direction.
    /// So they are taken at the origin, as by a cold start.
    /// </summary>
    public void Smooth(double sharpness, bool isForNewton)
    {
        bool resumes = _isKept && surrogate.IsConvex && _sum.X.Span.SequenceEqual(_answer.Span);
        if (resumes)
        {
            _sum.X.Span.Clear();
            _sum.MoveIn();
            surrogate.Begin();
        }

        surrogate.Smooth(sharpness, isForNewton);
        if (resumes)
        {
            _sum.MoveTo(_answer.Span);
            _sum.Objective();
        }

        for (int k = 0; k < _multipliers.Length && resumes; k++)
        {
            (Column kept, Term term) = (_multipliers[k], _sum.Terms[k]);
            for (int i = 0; i < kept.Length && surrogate.Terms[k].IsActive; i++)
            {
                term.State.Multipliers[i] = term.State.Weights[i] > 0 ? kept[i] / Unit(term, i) : 0;
            }

            if (surrogate.Terms[k].HasMultipliers)
            {
                surrogate.Terms[k].Smooth(Sharpening * surrogate.Terms[k].Smoothing);
            }
        }

        _isKept = false;
    }

    private static bool IsFree(Surrogate surrogate) => surrogate.Sum.Constraints.Terms is [];

    /// <summary>The weights of a constraint change its slopes, but not its pull.</summary>
    private static double Unit(Term term, int row) =>
        term.Smoother.IsConstraint ? term.Weight * term.State.Weights[row] * term.State.Scales[row] : 1;
}
