using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The covariance of a maximum-likelihood fit: the dispersion times (RᵀR)⁻¹.</summary>
internal static class ClassicalCovariance
{
    // Where a log-likelihood has no maximum, each Newton step adds about 1 to the log-odds or the log-rate of some
    // row, however small its gain. Rows so far out that exp underflows are allowed a change in proportion.
    private const double RunawayChange = 0.5;
    private const double RunawayShare = 1e-3;

    /// <summary>Returns null if the point is not a minimum.</summary>
    public static Spread? Estimate(Design design, TermRoles roles, double dispersion)
    {
        Evaluator sum = design.Sum;
        Column work = sum.Gradient;
        sum.Team.Clear(work);
        foreach (Term term in roles.Losses.Concat(roles.LinearParts))
        {
            term.Inspect(0);
            term.AddGradient(work);
        }

        design.R.HalfSolve(work);
        bool isNear = sum.Team.Dot(work, work) <= Spread.PlainDistance * Spread.PlainDistance * dispersion;
        design.R.FinishSolve(work);
        if (!(isNear || design.IsRounding(work)) || (roles.HasKnownScale && RunsAway(design, work)))
        {
            return null;
        }

        double[,] covariance = new double[sum.Unknowns, sum.Unknowns];
        for (int k = 0; k < sum.Unknowns; k++)
        {
            sum.Team.Clear(work);
            work[k] = 1;
            design.R.FinishSolve(work);
            Spread.AddSquare(covariance, dispersion, work.Span);
        }

        return new Spread(covariance, []);
    }

    private static bool RunsAway(Design design, Column step)
    {
        bool runsAway = false;
        design.Visit((loss, i, row) =>
        {
            LossRows rows = design.Losses[loss];
            double change = Math.Abs(rows.Derivatives[i] * design.Sum.Team.Dot(row, step));
            runsAway |= change > Math.Max(RunawayChange, RunawayShare * Math.Abs(rows.Residuals[i]));
        });
        return runsAway;
    }
}
