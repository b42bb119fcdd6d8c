namespace DcDsl.Models;

/// <summary>A <see cref="TrendProblem{TLoss, TPenalty}"/> whose first or second differences have a sign.</summary>
[DcProblem]
internal sealed partial class ShapedTrendProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    public static ShapedTrendProblem<TLoss, TPenalty> For(
        double[] series, int order, TrendShape shape, TLoss loss, TPenalty penalty)
    {
        Between direction = Sign(shape, TrendShape.Rising, TrendShape.Falling);
        Between bend = Sign(shape, TrendShape.Convex, TrendShape.Concave);

        // A second difference that is not needed would widen the band of the factor. Two points have none.
        bool bends = !IsFree(bend) && series.Length > 2;
        ShapedTrendProblem<TLoss, TPenalty> problem = new(series, order, bends ? 2 : 1, loss, penalty);
        (problem.DirectionTerm.Penalty, problem.DirectionTerm.Weight) = (direction, IsFree(direction) ? 0 : 1);
        (problem.BendTerm.Penalty, problem.BendTerm.Weight) = (bend, bends ? 1 : 0);
        return problem;
    }

    private static Between Sign(TrendShape shape, TrendShape positive, TrendShape negative) => new(
        shape.HasFlag(positive) ? 0 : double.NegativeInfinity, shape.HasFlag(negative) ? 0 : double.PositiveInfinity);

    private static bool IsFree(Between sign) => sign.Low < 0 && sign.High > 0;

    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Loss(double trend, double series) => trend - series;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double difference) => difference;

    [DifferenceMap(Order = 1), Between(0, 0)]
    private static double Direction(double difference) => difference;

    [DifferenceMap, Between(0, 0)]
    private static double Bend(double difference) => difference;
}
