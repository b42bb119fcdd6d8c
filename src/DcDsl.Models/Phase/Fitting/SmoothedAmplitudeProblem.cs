using System.Numerics;

namespace DcDsl.Models;

/// <summary>Minimises loss(|Ax| − a) + ½‖Dx‖² over a complex x.</summary>
[DcProblem]
internal sealed partial class SmoothedAmplitudeProblem<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(Complex field, double amplitudes) => field.Magnitude - amplitudes;

    [LinearMap, Squared]
    private static double Roughness(double difference) => difference;
}
