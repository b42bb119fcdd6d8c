namespace DcDsl.Models;

/// <summary>A loss on given residuals. It is only evaluated, never solved.</summary>
[DcProblem, IdentityMap, Penalty(nameof(TLoss))]
internal sealed partial class LossMeter<TLoss>
    where TLoss : struct, IPenalty<TLoss>;
