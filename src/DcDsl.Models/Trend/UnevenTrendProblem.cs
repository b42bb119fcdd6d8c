namespace DcDsl.Models;

/// <summary>A <see cref="TrendProblem{TLoss, TPenalty}"/> on the points of a <see cref="Timeline"/>.</summary>
[DcProblem]
internal sealed partial class UnevenTrendProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Loss(double trend, double series) => trend - series;

    [LinearMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;
}
