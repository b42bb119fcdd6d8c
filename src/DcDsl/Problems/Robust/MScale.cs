using System.Runtime.CompilerServices;
using DcDsl.Algebra;

namespace DcDsl;

/// <summary>
/// The M-estimate of scale with a breakdown point of ½: the s for which Σρ(z/s) = (n − p)/2, where ρ is the bisquare,
/// scaled to rise from 0 to 1.
/// </summary>
internal static class MScale
{
    /// <summary>With this cut-off, s estimates σ under normal noise.</summary>
    public const double CutOff = 1.54764;

    private const int MostSteps = 200;
    private const double Accuracy = 1e-13;

    /// <summary>ρ(u), and u·ρ′(u).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static (double Value, double Stretch) Rho(double u)
    {
        double square = double.MinNative(u * u * (1 / (CutOff * CutOff)), 1), rest = 1 - square;
        return (square * (1 + rest + (rest * rest)), 6 * square * rest * rest);
    }

    /// <summary>0 if so many residuals are 0 that no scale is small enough, and NaN if one is NaN.</summary>
    /// <param name="residuals">z.</param>
    /// <param name="weights">The factor on each row's ρ.</param>
    /// <param name="target">The sum to reach.</param>
    /// <param name="guess">A scale near the answer, or 0.</param>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Of(double[] residuals, ReadOnlySpan<double> weights, double target, double guess)
    {
        double reachable = 0;
        for (int i = 0; i < residuals.Length; i++)
        {
            reachable += weights[i] > 0 && residuals[i] != 0 ? weights[i] : 0;
            if (weights[i] > 0 && double.IsNaN(residuals[i]))
            {
                return double.NaN;
            }
        }

        if (reachable <= target)
        {
            return 0;
        }

        // Newton's method on log s, within a bracket.
        double scale = double.IsNormal(guess) ? guess : Median(residuals, weights);
        double low = 0, high = double.PositiveInfinity;
        for (int step = 0; step < MostSteps && double.IsFinite(scale); step++)
        {
            double excess = -target, slope = 0;
            for (int i = 0; i < residuals.Length; i++)
            {
                (double value, double stretch) = weights[i] > 0 ? Rho(residuals[i] / scale) : default;
                (excess, slope) = (excess + (weights[i] * value), slope + (weights[i] * stretch));
            }

            if (Math.Abs(excess) <= Accuracy * Math.Max(slope, target))
            {
                break;
            }

            (low, high) = excess > 0 ? (scale, high) : (low, scale);
            double next = scale * Math.Exp(Math.Clamp(excess / slope, -step - 1, step + 1));
            scale = next > low && next < high ? next : Math.Sqrt(low) * Math.Sqrt(high);
        }

        return scale;
    }

    /// <summary>The median size of the values that have a weight, and are neither 0 nor NaN; or else 0.</summary>
    public static double Median(double[] values, ReadOnlySpan<double> weights)
    {
        (double[] sizes, int count) = (new double[values.Length], 0);
        for (int i = 0; i < values.Length; i++)
        {
            sizes[count] = Math.Abs(values[i]);
            count += sizes[count] > 0 && weights[i] > 0 ? 1 : 0;
        }

        return count == 0 ? 0 : OrderStatistics.Select(sizes.AsSpan(0, count), count / 2);
    }
}
