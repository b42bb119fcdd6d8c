using System.Numerics;

namespace DcDsl.Models;

/// <summary>
/// Maximises the Poisson likelihood of counts b with the means m = |Ax|², over a complex x. It takes the amplitudes √b,
/// and its objective is half the deviance, Σ m − b − b·log(m/b). Start it from a fit of the amplitudes.
/// </summary>
[DcProblem]
public sealed partial class PhotonProblem
{
    // Under this relative error the subtraction loses more digits than the series leaves out.
    private const double SeriesReach = 0.01;

    // A count where the operator lets no light through costs much, but not infinitely much.
    private const double LeastShare = 1e-12;

    /// <summary>The deviance residual, in terms of amplitudes, in which it is nearly linear.</summary>
    internal static double Deviance(double size, double amplitude)
    {
#pragma warning disable DC0104 // The series joins the logarithm smoothly.
        double unit = amplitude > 0 ? amplitude : 1, ratio = Math.Max(size / unit, LeastShare), t = ratio - 1;
        double bend = Math.Abs(t) < SeriesReach
            ? (1 / 2.0) - (t * ((1 / 3.0) - (t * ((1 / 4.0) - (t * ((1 / 5.0) - (t * ((1 / 6.0) - (t / 7)))))))))
            : (t - Math.Log(ratio)) / (t * t);
#pragma warning restore DC0104
        return (size - amplitude) * Math.Sqrt(amplitude > 0 ? 2 + (4 * bend) : 2);
    }

    [LinearMap, Squared]
    private static double Loss(Complex field, double amplitudes) => Deviance(field.Magnitude, amplitudes);
}
