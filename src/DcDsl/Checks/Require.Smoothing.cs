using DcDsl.Numerics;

namespace DcDsl;

internal static partial class Require
{
    /// <summary>A prox is defined only for 0 &lt; μ &lt; 1/η.</summary>
    public static void Smoothing(double smoothing, double weakConvexity)
    {
        // η is a rounded reciprocal, so μη can fall just short of 1 at the bound itself.
        if (!(Above(smoothing, 0) * weakConvexity < 1 - Simd.Epsilon))
        {
            throw Range(
                nameof(smoothing), $"below 1/η = {1 / weakConvexity:G15} (β for MCP, a − 1 for SCAD)", smoothing);
        }
    }
}
