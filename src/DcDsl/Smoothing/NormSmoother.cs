using System.Runtime.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>
/// A norm that couples rows. With q the projection of t/μ onto the dual ball, its envelope at t is q·t − μ‖q‖²/2, and
/// q is the slope.
/// </summary>
internal abstract class NormSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    internal override bool CouplesRows => true;

    internal override bool HasDiagonalCurvature => false;

    internal override double Envelope(RowState rows, double bound) => Project(rows.Team, rows.Residuals, rows.Slopes);

    internal override double Augmented(RowState rows)
    {
        rows.Team.Add(rows.Residuals, Smoothing, rows.Multipliers, rows.ConvexSlopes);
        return Project(rows.Team, rows.ConvexSlopes, rows.ConvexSlopes)
            - (Smoothing / 2 * rows.Team.Dot(rows.Multipliers, rows.Multipliers));
    }

    /// <summary>The secant slope q/t, which stands in for a Hessian that is not diagonal.</summary>
    internal override void Curvature(RowState rows, Column result) =>
        rows.Team.Run(new SecantLoop(rows, Smoothing, result), rows.Count);

    /// <summary>Writes q, which may be the same memory as t, and returns the envelope.</summary>
    private protected abstract double Project(Team team, Column t, Column q);

    private readonly struct SecantLoop(RowState rows, double smoothing, Column result) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV mu = TV.Broadcast(smoothing), steepest = TV.Broadcast(1 / smoothing);
            for (int i = start; i < end; i += TV.Count)
            {
                TV t = TV.MultiplyAdd(mu, rows.Multipliers.Load<TV>(i), rows.Residuals.Load<TV>(i));
                result.Store(i, TV.Choose(TV.Equal(t, default), steepest, rows.ConvexSlopes.Load<TV>(i) / t));
            }

            return default;
        }
    }
}
