using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// A constraint: 0 on a convex set, and infinite off it. Its prox is the projection Π, and its envelope at t has the
/// slope q = (t − Π(t))/μ.
/// </summary>
internal abstract class SetSmoother<TPenalty> : Smoother<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    internal sealed override bool IsConstraint => true;

    /// <summary>A wall has no slope of its own. The other terms say what it will need.</summary>
    internal sealed override double Steepness(double size) => 1;

    /// <summary>The objective leaves constraints out, but not a residual that is NaN.</summary>
    internal sealed override double Value(RowState rows) => 0 * rows.Team.Sum(rows.Residuals);

    internal sealed override double Envelope(RowState rows, double bound) => Evaluate(rows, shift: 0);

    internal sealed override double Augmented(RowState rows) => Evaluate(rows, Smoothing);

    internal sealed override void Prox(RowState rows) => Project(rows.Team, rows.Residuals, rows.Residuals);

    /// <summary>Writes Π(t), which may be the same memory as t.</summary>
    private protected abstract void Project(Team team, Column t, Column result);

    /// <summary>t = z + μy in one row.</summary>
    private protected double Shifted(RowState rows, int row) =>
        double.MultiplyAddEstimate(Smoothing, rows.Multipliers[row], rows.Residuals[row]);

    private double Evaluate(RowState rows, double shift)
    {
        rows.Team.Add(rows.Residuals, shift, rows.Multipliers, rows.Slopes);
        Project(rows.Team, rows.Slopes, rows.Slopes);
        return rows.Team.Run(new SlopeLoop(rows, shift, 1 / Smoothing), rows.Count).A / 2;
    }

    /// <summary>Turns the projections into slopes, and sums w·μ·(q² − y²).</summary>
    private readonly struct SlopeLoop(RowState rows, double shift, double stiffness) : ILoop
    {
        [MethodImpl(Compile.HotLoop)]
        public Totals Run<TV>(int start, int end)
            where TV : unmanaged, ILanes<TV>
        {
            TV sum = default, mu = TV.Broadcast(shift), inverse = TV.Broadcast(stiffness);
            for (int i = start; i < end; i += TV.Count)
            {
                TV z = rows.Residuals.Load<TV>(i), y = rows.Multipliers.Load<TV>(i), p = rows.Slopes.Load<TV>(i);

                // z − p keeps the digits that t has lost where μy is small.
                TV isInside = TV.Equal(TV.MultiplyAdd(mu, y, z), p), pull = mu * y;
                TV miss = TV.Choose(isInside, -pull, z - p);
                sum += rows.Weights.Load<TV>(i) * miss * inverse * (miss + pull + pull);
                rows.Slopes.Store(i, ~isInside & ((miss + pull) * inverse));
            }

            return new(TV.Sum(sum));
        }
    }
}
