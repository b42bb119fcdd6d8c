namespace DcDsl.Models;

/// <summary>
/// Minimises loss(Bx − y) + penalty(horizontal and vertical differences of x) over a row-major image, for any linear B,
/// such as a <see cref="GaussianBlur"/>.
/// </summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
/// <typeparam name="TPenalty">The penalty on the differences.</typeparam>
[DcProblem]
public sealed partial class DeblurringProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(double blurred, double image) => blurred - image;

    [GridMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;
}
