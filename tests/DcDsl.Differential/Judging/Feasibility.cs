using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Judging;

/// <summary>How well a point keeps to a region, straight from the definitions. Any point keeps to none.</summary>
internal static class Feasibility
{
    public static bool IsWithinBounds(Region? region, double[] x) =>
        region is null || x.Index().All(at => region.Lower[at.Index] <= at.Item && at.Item <= region.Upper[at.Index]);

    /// <summary>The most by which a row is missed, as a share of the size of its terms.</summary>
    public static double Violation(Region? region, double[] x) => region is null ? 0 : region.Limits
        .SelectMany(limit => limit.Sides.Select((_, i) => limit.Weights[i] > 0 ? OfRow(region, limit, i, x) : 0))
        .Aggregate(0.0, Math.Max);

    private static double OfRow(Region region, Limit limit, int row, double[] x)
    {
        if (double.IsInfinity(limit.Sides[row]))
        {
            return 0;
        }

        double z = DoubleDouble.Residual(limit.Matrix, row, x, limit.Sides[row]);
        double end = Math.Clamp(z, limit.Low, limit.High);

        // An unknown counts at its typical size at least, or a row whose terms all end near 0 could not be met.
        double terms = limit.Matrix.Row(row).Sum(entry => Math.Abs(entry.Value)
            * Math.Max(Math.Abs(x[entry.Column]), Math.Abs(region.Witness[entry.Column])));
        return z == end ? 0 : Math.Abs(z - end) / (terms + Math.Abs(limit.Sides[row] + end));
    }
}
