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
