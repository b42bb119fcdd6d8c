using DcDsl;

namespace FSharpProblems;

/// <summary>Fits y = p₀·exp(−p₁t), and leaves out the worst row.</summary>
[DcProblem]
public sealed partial class Decay
{
    [CurveMap(Parameters = 2), TrimmedL1(K = 1)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) - y;
}

/// <summary>Fits y = tanh(Ax) under a loss that the caller chooses.</summary>
/// <typeparam name="TLoss">The loss, which may be written in F#.</typeparam>
[DcProblem]
public sealed partial class Saturation<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    [LinearMap]
    private static double Fit(double ax, double y) => Math.Tanh(ax) - y;
}

/// <summary>A place on a map.</summary>
/// <param name="East">Its first coordinate.</param>
/// <param name="North">Its second.</param>
public record struct Station(double East, double North);

/// <summary>Places stations by the legs measured between them, and leaves out a leg that is off by over 3.</summary>
[DcProblem]
public sealed partial class Survey
{
    [BlockMap, CappedSquared(Beta = 3)]
    private static (double, double) Leg(Station start, Station finish, double east, double north) =>
        (finish.East - start.East - east, finish.North - start.North - north);
}
