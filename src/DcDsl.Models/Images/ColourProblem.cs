namespace DcDsl.Models;

/// <summary>
/// Minimises loss(x − y) + the lengths of groups of <see cref="ColourDifferences"/>, over channels that lie one after
/// another.
/// </summary>
[DcProblem]
internal sealed partial class ColourProblem<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Loss(double pixel, double image) => pixel - image;

    [LinearMap, GroupNorm(Size = 1)]
    private static double Penalty(double difference) => difference;
}
