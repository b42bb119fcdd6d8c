namespace DcDsl.Models;

/// <summary>
/// Minimises loss(−y·(Xw + c)) + penalty(w) over x = (w, c), for labels y = ±1. With the <see cref="Logistic"/> loss
/// this is logistic regression, which <see cref="Regression"/> sets up for common tasks.
/// </summary>
/// <typeparam name="TLoss">The loss on the negated margins.</typeparam>
/// <typeparam name="TPenalty">The penalty on the coefficients.</typeparam>
[DcProblem]
public sealed partial class ClassificationProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Loss(double score, double labels) => -labels * score;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double coefficient) => coefficient;
}
