namespace DcDsl.Benchmarks;

[DcProblem, IntensityMap, L1]
internal sealed partial class BuiltInIntensity;

[DcProblem]
internal sealed partial class WrittenIntensity
{
    [LinearMap, L1]
    private static double Fit(double ax, double b) => (ax * ax) - b;
}

/// <summary>MCP as a user would write it from its definition, case by case.</summary>
[DcPenalty]
internal readonly partial struct WrittenMcp(double lambda, double beta) : IScalarPenalty<WrittenMcp>
{
    public double Lambda { get; } = lambda;

    public double Beta { get; } = beta;

    public double WeakConvexity => 1 / Beta;

    public double Value(double z) =>
        Math.Abs(z) <= Beta * Lambda ? (Lambda * Math.Abs(z)) - (z * z / (2 * Beta)) : Beta * Lambda * Lambda / 2;

    public double Prox(double z, double smoothing)
    {
        double threshold = smoothing * Lambda;
        double shrunk = z > threshold ? z - threshold : z < -threshold ? z + threshold : 0;
        return Math.Abs(z) > Beta * Lambda ? z : shrunk / (1 - (smoothing / Beta));
    }
}

/// <summary>MCP as a user would write it with clamps, which take fewer instructions than cases.</summary>
[DcPenalty]
internal readonly partial record struct ClampedMcp(double Lambda, double Beta) : IScalarPenalty<ClampedMcp>
{
    public double WeakConvexity => 1 / Beta;

    public double Value(double z)
    {
        double inside = Math.Min(Math.Abs(z), Beta * Lambda);
        return inside * (Lambda - (inside / (2 * Beta)));
    }

    public double Prox(double z, double smoothing) => Math.Abs(z) > Beta * Lambda
        ? z
        : (z - Math.Clamp(z, -smoothing * Lambda, smoothing * Lambda)) / (1 - (smoothing / Beta));
}
