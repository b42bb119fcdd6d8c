using System.Numerics;

namespace DcDsl.Models;

/// <summary>A <see cref="PhotonProblem"/> plus ½‖Dx‖².</summary>
[DcProblem]
internal sealed partial class SmoothedPhotonProblem
{
    [LinearMap, Squared]
    private static double Loss(Complex field, double amplitudes) => PhotonProblem.Deviance(field.Magnitude, amplitudes);

    [LinearMap, Squared]
    private static double Roughness(double difference) => difference;
}
