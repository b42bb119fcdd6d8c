using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>A gap is made of squares. Where they leave the range of doubles, a gap of 0 shows nothing.</summary>
internal static class Underflow
{
    /// <summary>Whether the squares of the measured point's residuals or derivatives are lost, at either end.</summary>
    public static bool Hides(Surrogate surrogate)
    {
        bool hides = !double.IsFinite(surrogate.Rounding);
        foreach (SmoothedTerm smoothed in surrogate.Feasibility.Penalties)
        {
            hides |= smoothed.IsActive && surrogate.ObjectiveScale < Simd.Tiny && HasLostValue(smoothed);
        }

        return hides || (surrogate.IsConvex && HasLostColumn(surrogate));
    }

    private static bool HasLostValue(SmoothedTerm smoothed) =>
        smoothed.Size > smoothed.Noise && !smoothed.Term.Smoother.IsLinear
        && (smoothed.Size * smoothed.Size < Simd.Tiny || smoothed is { HasMultipliers: false, RmsSlope: > 0 });

    /// <summary>Whether an unknown that seems to have no effect moves a row after all.</summary>
    private static bool HasLostColumn(Surrogate surrogate)
    {
        (Column probe, bool hasIdle, bool moves) = (surrogate.Sum.Scratch, false, false);
        for (int j = 0; j < probe.Length; j++)
        {
            probe[j] = surrogate.Scales.HasEffect(j) ? 0 : Math.Sqrt(j + 1);
            hasIdle |= probe[j] > 0;
        }

        foreach (SmoothedTerm smoothed in surrogate.Terms)
        {
            moves |= hasIdle && smoothed.IsActive && smoothed.Rows.SumMotions(probe, 0, double.PositiveInfinity).A > 0;
        }

        return moves;
    }
}
