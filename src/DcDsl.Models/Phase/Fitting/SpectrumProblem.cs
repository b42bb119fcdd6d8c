using System.Numerics;

namespace DcDsl.Models;

/// <summary>Minimises loss((|AX| − a)/noise) + ½·Σ w·|X|² over a spectrum X, with row weights for the w.</summary>
[DcProblem]
internal sealed partial class SpectrumProblem<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(Complex field, double amplitudes, double inverseNoise) =>
        (field.Magnitude - amplitudes) * inverseNoise;

    [IdentityMap, Squared]
    private static double Prior(double part) => part;
}
