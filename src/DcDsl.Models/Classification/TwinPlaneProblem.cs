namespace DcDsl.Models;

/// <summary>
/// One plane of a <see cref="TwinSvm"/>: minimises near(Aw + c) + far(1 + Bw + c) + ‖w‖²/2 over x = (w, c), so that the
/// plane passes through the rows of A and leaves those of B at −1 or below.
/// </summary>
/// <typeparam name="TNear">The loss on the plane's own class.</typeparam>
/// <typeparam name="TFar">The one-sided loss on the other class.</typeparam>
[DcProblem]
public sealed partial class TwinPlaneProblem<TNear, TFar>
    where TNear : struct, IPenalty<TNear>
    where TFar : struct, IPenalty<TFar>
{
    [LinearMap(Intercept = true), Penalty(nameof(TNear))]
    private static double Near(double score) => score;

    [LinearMap(Intercept = true), Penalty(nameof(TFar))]
    private static double Far(double score) => 1 + score;

    [IdentityMap, Squared]
    private static double Ridge(double coefficient) => coefficient;
}
