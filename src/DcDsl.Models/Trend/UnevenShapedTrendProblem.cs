namespace DcDsl.Models;

/// <summary>A <see cref="ShapedTrendProblem{TLoss, TPenalty}"/> on the points of a <see cref="Timeline"/>.</summary>
[DcProblem]
internal sealed partial class UnevenShapedTrendProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(double trend, double series) => trend - series;

    [LinearMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;

    [DifferenceMap(Order = 1), Between(0, 0)]
    private static double Direction(double difference) => difference;

    [LinearMap, Between(0, 0)]
    private static double Bend(double difference) => difference;
}
