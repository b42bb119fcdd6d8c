namespace DcDsl.Curves;

/// <summary>How a fit to counts is guessed, which is under squares.</summary>
internal static class Counts
{
    /// <summary>
    /// The rows with the sigmas of rough means. One near 0 would get a weight that no count bears out.
    /// </summary>
    public static Observations WithSigmas(Observations data, double[] means)
    {
        double least = data.Y.Average() is > 0 and var typical ? Math.Min(typical / 2, 1) : 1;
        return data with
        {
            Sigma = Array.ConvertAll(means, mean => double.IsFinite(mean) ? Math.Sqrt(Math.Max(mean, least)) : 1),
        };
    }
}
