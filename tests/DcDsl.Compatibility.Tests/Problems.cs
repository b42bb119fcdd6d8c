namespace DcDsl.Compatibility.Tests;

// What the release's generator was given. After a change here, run .ci/freeze-release.
[DcProblem, IntensityMap, TrimmedL1(K = 2), PowerSchedule(Alpha = 3), Backtracking(Shrink = 0.5)]
public partial class Recovery;

[DcProblem, AffineMap(Intercept = true), Penalty<Pinball>(0.7)]
public partial class Quantile;

[DcProblem]
public partial class Signal
{
    [IdentityMap, Squared]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap(Weight = 2), L1]
    private static double Jumps(double d) => d;
}

[DcProblem]
public partial class Image
{
    [LinearMap, Squared]
    private static double Fit(double ax, double y) => (2 * ax) - y;

    [GridMap, GroupNorm(Size = 2, Strided = true)]
    private static double Edges(double d) => d;
}

[DcProblem]
public partial class Decay
{
    [CurveMap(Parameters = 2), Penalty<PseudoHuber>(0.5)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) - y;
}

[DcProblem]
public partial class Saturated<TLoss>
{
    [CustomMap, Penalty(nameof(TLoss))]
    private static double Fit(double s, double y) => Math.Tanh(s) - y;
}

[DcPenalty]
public readonly partial record struct Pinball(double Level) : IScalarPenalty<Pinball>
{
    public double WeakConvexity => 0;

    public double Value(double z) => z < 0 ? -Level * z : (1 - Level) * z;

    public double Prox(double z, double smoothing) => z - Math.Clamp(z, -smoothing * Level, smoothing * (1 - Level));
}

[DcPenalty]
public readonly partial record struct PseudoHuber(double Delta) : ISmoothPenalty<PseudoHuber>
{
    public double Value(double z) => z * z / (Math.Sqrt((Delta * Delta) + (z * z)) + Delta);

    public double Derivative(double z) => z / Math.Sqrt((Delta * Delta) + (z * z));
}
