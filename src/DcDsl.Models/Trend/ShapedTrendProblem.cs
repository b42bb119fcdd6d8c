namespace DcDsl.Models;

/// <summary>A <see cref="TrendProblem{TLoss, TPenalty}"/> whose first or second differences have a sign.</summary>
[DcProblem]
internal sealed partial class ShapedTrendProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Loss(double trend, double series) => trend - series;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;

    [DifferenceMap(Order = 1), Between(0, 0)]
    private static double Direction(double difference) => difference;

    [DifferenceMap, Between(0, 0)]
    private static double Bend(double difference) => difference;
}
