namespace DcDsl.Models;

/// <summary>
/// Minimises loss(x − y) + penalty(Dᴺx), with Dᴺ the N-th difference. <see cref="TrendFilter"/> adds gaps and knots.
/// </summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
/// <typeparam name="TPenalty">The penalty on the differences.</typeparam>
[DcProblem]
public sealed partial class TrendProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Loss(double trend, double series) => trend - series;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;
}
