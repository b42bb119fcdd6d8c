namespace DcDsl.Models;

/// <summary>A <see cref="ColourProblem{TLoss}"/> whose loss is on Bx − y.</summary>
[DcProblem]
internal sealed partial class ColourDeblurringProblem<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(double blurred, double image) => blurred - image;

    [LinearMap, GroupNorm(Size = 1)]
    private static double Penalty(double difference) => difference;
}
