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

    internal sealed override double Envelope(RowState rows, double bound)
    {
        rows.Team.Clear(rows.Multipliers);
        return Augmented(rows);
    }

    /// <summary>Σ w·μ·(q² − y²)/2, in a form that does not cancel.</summary>
    internal sealed override double Augmented(RowState rows)
    {
        WriteSlopes(rows);
        double sum = 0;
        for (int i = 0; i < rows.Count; i++)
        {
            double q = rows.Slopes[i], y = rows.Multipliers[i];
            sum += rows.Weights[i] * (Smoothing * (q - y)) * (q + y);
        }

        return (sum / 2) + Value(rows);
    }

    /// <summary>Writes q for t = z + μy.</summary>
    private protected abstract void WriteSlopes(RowState rows);
}
