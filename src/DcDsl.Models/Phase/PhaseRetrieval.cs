namespace DcDsl.Models;

/// <summary>
/// Robust phase retrieval: minimises penalty((Ax)² − b), which fixes x up to its sign. <c>Search</c> needs no start.
/// </summary>
/// <typeparam name="TPenalty">The loss on the residuals.</typeparam>
[DcProblem, IntensityMap, Penalty(nameof(TPenalty))]
public sealed partial class PhaseRetrieval<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>;
