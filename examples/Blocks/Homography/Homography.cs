using DcDsl;

namespace Blocks;

/// <summary>The map of one picture of a plane onto another. A match that is over 3 pixels off is false.</summary>
[DcProblem]
internal sealed partial class Homography
{
    public static double[] Identity => [1, 0, 0, 0, 1, 0, 0, 0];

    public static (double U, double V) Apply(ReadOnlySpan<double> h, double x, double y)
    {
        double w = (h[6] * x) + (h[7] * y) + 1;
        return (((h[0] * x) + (h[1] * y) + h[2]) / w, ((h[3] * x) + (h[4] * y) + h[5]) / w);
    }

    [CurveMap(Parameters = 8), CappedSquared(Beta = 3)]
    private static (double, double) Match(ReadOnlySpan<double> h, double x, double y, double u, double v)
    {
        (double a, double b) = Apply(h, x, y);
        return (a - u, b - v);
    }
}
