namespace DcDsl.Models;

/// <summary>Minimises loss(S(x) − y) for any <see cref="SmoothMap"/> S, which may be written in F#.</summary>
/// <typeparam name="TLoss">The loss on the residuals.</typeparam>
[DcProblem]
public sealed partial class NonlinearFit<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [CustomMap, Penalty(nameof(TLoss))]
    private static double Loss(double prediction, double targets) => prediction - targets;
}
