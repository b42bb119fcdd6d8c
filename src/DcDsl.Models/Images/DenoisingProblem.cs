namespace DcDsl.Models;

/// <summary>
/// Minimises loss(x − y) + penalty(horizontal and vertical differences of x) over a row-major image.
/// <see cref="ImageRestoration"/> adds colour and starts.
/// </summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
/// <typeparam name="TPenalty">The penalty on the differences.</typeparam>
[DcProblem]
public sealed partial class DenoisingProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Loss(double pixel, double image) => pixel - image;

    [GridMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;
}
