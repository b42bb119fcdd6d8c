using System.Numerics;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Models;

namespace DcDsl.Cli.Phase;

/// <summary>Warns of a result that has little to do with the light that was measured.</summary>
internal static class LightCheck
{
    // No measurement counts for more than this quantile of the lit ones, lest a few hot pixels be all the light.
    private const double Brightest = 0.95;

    // A misfit this near 1 is that of a result which predicts next to nothing where there was light.
    private const double DarkMisfit = 0.9;

    private const int MostSampled = 1 << 16;

    /// <summary>Whether most of the measurements that are not missing saw nothing.</summary>
    public static bool IsDim(double[] measured) =>
        measured.Count(value => value <= 0) > measured.Count(value => value > 0);

    /// <summary>Returns whether it warned.</summary>
    /// <param name="run">Whose terminal it is.</param>
    /// <param name="signal">The result.</param>
    /// <param name="misfit">As <see cref="PhaseFit.Misfit"/>.</param>
    /// <param name="intensities">The measurements, with NaN for those that were left out.</param>
    /// <param name="ignored">Those that the loss takes for outliers.</param>
    public static bool Warn(Run run, Complex[] signal, double misfit, double[] intensities, int[] ignored)
    {
        string advice = IsDim(intensities)
            ? "Most measurements are 0. If they are counts of photons, use --loss poisson."
            : "Check that the numbers of --loss suit the scale of the data, and that no offset is left in them.";
        string? fault = !intensities.Any(value => value > 0) ? "no measurement is above 0, so there is no light to fit."
            : !signal.AsSpan().ContainsAnyExcept(Complex.Zero) ? $"the result is all zeros. {advice}"
            : misfit <= PhaseFit.DoubtfulMisfit ? null
            : IgnoredShare(intensities, ignored) is > 0.5 and var share
                ? $"the result ignores {Words.Percent(share)} of the light as outliers. {advice}"
            : misfit > 2 - DarkMisfit
                ? $"a typical amplitude is missed by {100 * misfit:0}%. Outliers can outweigh a loss with no cap. " +
                    "If there are any, try --loss capped:beta=B, with B above the noise."
            : misfit >= DarkMisfit
                ? $"the result ignores most of the light: it misses a typical amplitude by {100 * misfit:0}%. {advice}"
            : null;
        if (fault is not null)
        {
            run.Terminal.Warn(fault);
        }

        return fault is not null;
    }

    private static double IgnoredShare(double[] intensities, int[] ignored)
    {
        int stride = (intensities.Count(value => value > 0) / MostSampled) | 1;
        double[] lit = [.. intensities.Where(value => value > 0).Where((_, k) => k % stride == 0).Order()];
        double most = lit[(int)(Brightest * (lit.Length - 1))];
        return ignored.Sum(row => Counted(intensities[row])) / intensities.Sum(Counted);

        double Counted(double intensity) => intensity > 0 ? Math.Min(intensity, most) : 0;
    }
}
