namespace DcDsl.Solvers;

/// <summary>Chooses each term's first μ from the data, so that no result depends on their units.</summary>
internal static class FirstSmoothing
{
    public static void Choose(TermStage[] stages, Composite sum, double sharpness)
    {
        Span<bool> hasScale = stackalloc bool[stages.Length];
        for (int k = 0; k < stages.Length; k++)
        {
            // The rounded part of the kink holds about half of the rows. After a warm start, many residuals are
            // rounding, and say nothing of how far x has to move.
            TermStage stage = stages[k];
            double size = stage.Begin(), floor = (stage.Term.Smoother.IsConvex ? 1e-4 : 1e-7) * stage.Magnitude;
            hasScale[k] = size > 0 || !stage.HasMultipliers;
            stage.Smooth(sharpness * Math.Max(size, floor) / stage.Steepness);
        }

        for (int k = 0; k < stages.Length && stages.Length > 1; k++)
        {
            TermStage stage = stages[k];
            bool isRegulariser = k > 0 && stage.Term.Map is DifferenceMap or GridMap;
            if (stage.HasMultipliers && (!hasScale[k] || isRegulariser))
            {
                double balanced =
                    sharpness * stage.Term.Weight * sum.Team.Sum(stage.Squares) / Others(stages, hasScale, k);
                if (double.IsFinite(balanced))
                {
                    stage.Smooth(hasScale[k] ? Math.Max(stage.Smoothing, 1e-3 * balanced) : balanced);
                }
            }
        }
    }

    /// <summary>The trace of the Hessian of the other terms that have a scale of their own.</summary>
    private static double Others(TermStage[] stages, ReadOnlySpan<bool> hasScale, int own)
    {
        double trace = 0;
        for (int k = 0; k < stages.Length; k++)
        {
            TermStage other = stages[k];
            if (k == own || !hasScale[k] || !other.IsActive)
            {
                continue;
            }

            if (!other.HasMultipliers)
            {
                other.Term.Inspect(0);
                other.Measure(moved: false);
            }

            Line line = other.Term.Map.Line;
            trace += other.Term.Weight * other.Stiffness * line.Team.Sum(other.Squares.Slice(0, line.Features));
        }

        return trace;
    }
}
