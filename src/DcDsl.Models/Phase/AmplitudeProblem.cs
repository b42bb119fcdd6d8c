using System.Numerics;

namespace DcDsl.Models;

/// <summary>
/// Minimises loss(|Ax| − a) over a complex x, which fixes it up to a global phase. <c>Search</c> needs no start.
/// </summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
[DcProblem]
public sealed partial class AmplitudeProblem<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(Complex field, double amplitudes) => field.Magnitude - amplitudes;
}
