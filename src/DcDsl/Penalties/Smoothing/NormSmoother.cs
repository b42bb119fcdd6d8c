using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// A norm that couples rows. With q the projection of t/μ onto the dual ball, its envelope at t is q·t − μ‖q‖²/2, and
/// q is the slope.
/// </summary>
internal abstract class NormSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    internal override bool CouplesRows => true;

    internal override bool CouplesCurvature => true;

    internal override double Envelope(RowState rows, double bound) => Project(rows.Team, rows.Residuals, rows.Slopes);

    internal override double Augmented(RowState rows)
    {
        rows.Team.Add(rows.Residuals, Smoothing, rows.Multipliers, rows.ConvexSlopes);
        return Project(rows.Team, rows.ConvexSlopes, rows.ConvexSlopes)
            - (Smoothing / 2 * rows.Team.Dot(rows.Multipliers, rows.Multipliers));
    }

    /// <summary>Every plane under a norm passes through 0, with slopes in the dual ball.</summary>
    internal override double Support(RowState rows, Column slopes, double reach, Column changes)
    {
        rows.Team.Scale(Smoothing, slopes, changes);
        Project(rows.Team, changes, changes);
        double height = Value(rows) - rows.Team.Dot(changes, rows.Residuals);
        rows.Team.Add(changes, -1, slopes, changes);
        TensorPrimitives.Abs<double>(changes.Span, changes.Span);
        return Math.Max(height, 0);
    }

    /// <summary>Writes q, which may be the same memory as t, and returns the envelope.</summary>
    private protected abstract double Project(Team team, Column t, Column q);
}
