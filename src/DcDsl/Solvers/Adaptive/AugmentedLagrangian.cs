using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// The method of multipliers (Rockafellar, "Augmented Lagrangians and applications of the proximal point algorithm in
/// convex programming", 1976), between two inner solves. A sharp μ closes the primal residual, but slows the steps and
/// magnifies rounding into the slopes, so it goes the way of whichever lags.
/// </summary>
internal static class AugmentedLagrangian
{
    // A kink is kept this many times wider than the rounding in residuals that are worked out from x.
    private const double KinkOverNoise = 100;

    // Residuals at a kink away from 0 are rounded at its level. At this share of it, their slopes keep ten digits.
    private const double KinkOverLevel = 1e-6;

    // A term that pulls far less than it could has its rows deep in the kink, where a small μ costs nothing. Its μ
    // shrinks up to this many times faster.
    private const double MostHaste = 10;

    /// <summary>
    /// Takes the slopes of the measured point as the next multipliers, and chooses each term's next μ.
    /// </summary>
    public static void Update(Surrogate surrogate, Pace pace, in Progress progress, Tolerances tolerances, InnerEnd end)
    {
        bool isUnfinished = end == InnerEnd.OutOfSteps;

        // Primal residuals that are small enough for μ to stay as it is.
        double small = isUnfinished && pace.Balance == 0
            ? double.PositiveInfinity
            : Math.Max(progress.Aim(tolerances) / 2, pace.Balance * progress.Stationarity);
        foreach (SmoothedTerm term in surrogate.Terms)
        {
            if (!term.HasMultipliers)
            {
                continue;
            }

            double residual = surrogate.PrimalResidual(term);
            term.UpdateMultipliers(pace.Widen > 0 && isUnfinished
                ? term.Smoothing * (residual <= progress.Stationarity ? pace.Widen : 1)
                : Shrunk(surrogate, term, pace, residual > small));
        }
    }

    /// <summary>μ shrinks if the primal residual is large, and the multipliers alone are not closing it.</summary>
    private static double Shrunk(Surrogate surrogate, SmoothedTerm term, Pace pace, bool isLarge)
    {
        double slack = term.Steepness / (MostHaste * term.RmsSlope);
        bool shrinks = isLarge && term.Gap > pace.GapFall * term.PreviousGap;
        double shrink = shrinks ? Math.Clamp(slack, pace.Shrink, MostHaste * pace.Shrink) : 1;
        double width = Math.Max(KinkOverNoise * surrogate.SlopeNoise(term), KinkOverLevel * term.KinkLevel);
        return Math.Max(term.Smoothing / shrink, width / term.Steepness);
    }
}
