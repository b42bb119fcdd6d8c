namespace DcDsl.Models;

/// <summary>
/// Minimises loss(Xw + c − y) + penalty(w) over x = (w, c). <see cref="Regression"/> sets it up for common tasks.
/// </summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
/// <typeparam name="TPenalty">The penalty on the coefficients.</typeparam>
[DcProblem]
public sealed partial class RegressionProblem<TLoss, TPenalty>
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Loss(double prediction, double targets) => prediction - targets;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Penalty(double coefficient) => coefficient;
}
