using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Chooses each term's first μ from the data, so that no result depends on their units.</summary>
internal static class FirstSmoothing
{
    // After a warm start many residuals are rounding, and say nothing of how far x has to move. A kink is therefore
    // no narrower than these shares of their magnitude. The nonconvex one is smaller, so as not to leave the valley.
    private const double ConvexWidth = 1e-4;
    private const double NonconvexWidth = 1e-7;

    // A penalty on x starts at most this many times stiffer than the other terms.
    private const double MostStiffening = 1e3;

    /// <summary>
    /// For Newton steps on a convex problem, which are slowed only by a kink that is too sharp. As on a central path,
    /// every kink is at least so wide that residuals of its width would make up the whole objective.
    /// </summary>
    public static void ShareEqually(TermStage[] stages)
    {
        FitResiduals(stages, sharpness: 1);
        double work = 0;
        foreach (TermStage stage in stages)
        {
            stage.Term.Inspect(0);
            stage.Measure(moved: false);
            work += stage.Work;
        }

        foreach (TermStage stage in stages)
        {
            double even = work / (stage.Term.Weight * stage.Mass * stage.Steepness * stage.Steepness);
            if (stage.HasMultipliers && even > 0)
            {
                double own = HasScale(stage) ? Math.Max(stage.Smoothing, stage.Size / stage.Steepness) : 0;
                stage.Smooth(Math.Max(own, even));
            }
        }
    }

    /// <summary>For other steps: no penalty on x is far stiffer than the other terms.</summary>
    public static void Balance(TermStage[] stages, double sharpness)
    {
        FitResiduals(stages, sharpness);
        for (int k = 0; k < stages.Length && stages.Length > 1; k++)
        {
            TermStage stage = stages[k];
            bool isRegulariser = k > 0 && stage.Term.Map.Structure <= Structure.Grid;
            if (stage.HasMultipliers && (!HasScale(stage) || isRegulariser))
            {
                double trace = stage.Term.Weight * stage.Term.Map.Team.Sum(stage.Squares);
                double balanced = sharpness * trace / OtherTraces(stages, k);
                if (double.IsFinite(balanced))
                {
                    stage.Smooth(HasScale(stage) ? Math.Max(stage.Smoothing, balanced / MostStiffening) : balanced);
                }
            }
        }
    }

    /// <summary>The rounded part of each kink holds about half of its rows.</summary>
    private static void FitResiduals(TermStage[] stages, double sharpness)
    {
        foreach (TermStage stage in stages)
        {
            double floor = (stage.Term.Smoother.IsConvex ? ConvexWidth : NonconvexWidth) * stage.Magnitude;
            stage.Smooth(sharpness * Math.Max(stage.Size, floor) / stage.Steepness);
        }
    }

    private static bool HasScale(TermStage stage) => stage.FirstSize > 0 || !stage.HasMultipliers;

    /// <summary>The trace of the Hessian of the other terms that have a scale of their own.</summary>
    private static double OtherTraces(TermStage[] stages, int own)
    {
        double trace = 0;
        foreach (TermStage other in stages)
        {
            if (other == stages[own] || !HasScale(other) || !other.IsActive)
            {
                continue;
            }

            if (!other.HasMultipliers)
            {
                other.Term.Inspect(0);
                other.Measure(moved: false);
            }

            Domain domain = other.Term.Map.Domain;
            trace += other.Term.Weight * other.Stiffness * domain.Team.Sum(other.Squares.Slice(0, domain.Features));
        }

        return trace;
    }
}
