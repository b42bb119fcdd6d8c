using System.Numerics;

namespace DcDsl.Models;

/// <summary>A <see cref="PhotonProblem"/> over a spectrum X, plus ½·Σ w·|X|², with row weights for the w.</summary>
[DcProblem]
internal sealed partial class PhotonSpectrumProblem
{
    [LinearMap, Squared]
    private static double Loss(Complex field, double amplitudes) => PhotonProblem.Deviance(field.Magnitude, amplitudes);

    [IdentityMap, Squared]
    private static double Prior(double part) => part;
}
