namespace DcDsl.Models;

/// <summary>Which measurements saw light, and how little one of them can see.</summary>
/// <param name="Darkness">The amplitude up to which a pixel saw none: 0, or the reach of the read noise.</param>
/// <param name="Quantum">
/// The lower quartile of the amplitudes above that. Where most pixels are dark it is that of one photon, in any units.
/// </param>
internal readonly record struct Light(double Darkness, double Quantum)
{
    /// <summary>From a sample of the measurements, with the negative ones as they were. Sorts it.</summary>
    public static Light Of(double[] sample, bool areAmplitudes)
    {
        // Read noise is symmetric, so as many of the least positive values as there are negative ones are noise too.
        // The margin is two deviations of that count.
        Array.Sort(sample);
        int negative = sample.Count(value => value < 0), unlit = sample.Count(value => value <= 0);
        int dark = unlit + negative + (int)(4 * Math.Sqrt(negative));
        double noise = negative > 0 ? Math.Min(sample[Math.Min(dark, sample.Length) - 1], Reach(sample, negative)) : 0;
        double darkness = noise > 0 && noise < sample[^1] ? Amplitude(noise) : 0;
        int lit = sample.Count(value => value > 0 && Amplitude(value) > darkness);
        return new(darkness, lit > 0 ? Amplitude(sample[sample.Length - lit + (lit / 4)]) : 0);

        double Amplitude(double value) => areAmplitudes ? value : Math.Sqrt(value);
    }

    // Four deviations of normal noise.
    private static double Reach(double[] sorted, int negative) => -6 * sorted[negative / 2];
}
