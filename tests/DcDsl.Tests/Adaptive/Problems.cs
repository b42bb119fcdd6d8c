using DcDsl.Testing.Nist;

namespace DcDsl.Tests.Adaptive;

[DcProblem, AffineMap(Intercept = true)]
internal sealed partial class LinearFit<TLoss>;

[DcProblem, IntensityMap]
internal sealed partial class Intensities<TLoss>;

[DcProblem]
internal sealed partial class Penalised<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class PenalisedThroughOrigin<TLoss, TPenalty>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class Classifier<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double score, double label) => -label * score;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class Trend<TLoss, TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Bend(double difference) => difference;
}

[DcProblem]
internal sealed partial class Picture<TPenalty>
{
    [IdentityMap, Squared]
    private static double Fit(double x, double y) => x - y;

    [GridMap, Penalty(nameof(TPenalty))]
    private static double Edges(double difference) => difference;
}

[DcProblem]
internal sealed partial class Shrinkage
{
    [IdentityMap, Squared]
    private static double Fit(double w, double y) => y - w;

    [IdentityMap, L1]
    private static double Size(double w) => w;
}

[DcProblem]
internal sealed partial class Nearest
{
    [IdentityMap, L1]
    private static double Fit(double x, double b) => x - b;
}

[DcProblem]
internal sealed partial class Median
{
    [CurveMap(Parameters = 1), L1]
    private static double Fit(ReadOnlySpan<double> p, double y) => p[0] - y;
}

[DcProblem]
internal sealed partial class Root
{
    [IdentityMap, L1]
    private static double Fit(double x) => Math.Sqrt(x) - 0.1;
}

[DcProblem]
internal sealed partial class Growth<TLoss>
{
    [CurveMap(Parameters = 1)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => Math.Exp(p[0] * t) - y;
}

[DcProblem]
internal sealed partial class Quartic
{
    [IdentityMap, Sum]
    private static double Value(double x) => (x * x * x * x) - (x * x) - x;
}

[DcProblem]
internal sealed partial class Slope
{
    [IdentityMap, Sum]
    private static double Value(double x) => x;
}

[DcProblem]
internal sealed partial class Bowl<TLoss>
{
    [IdentityMap]
    private static double Value(double x, double centre) => ((x - centre) * (x - centre)) + 1;
}

[DcProblem]
internal sealed partial class Rosenbrock
{
    [CurveMap(Parameters = 2), Sum]
    private static double Value(ReadOnlySpan<double> p, double stiffness) =>
        (stiffness * Math.Pow(p[1] - (p[0] * p[0]), 2)) + Math.Pow(1 - p[0], 2);
}

[DcProblem]
internal sealed partial class TrimmedGauss
{
    [CurveMap(Parameters = 8), TrimmedL1]
    private static double Fit(ReadOnlySpan<double> b, double x, double y) => Gauss.Fit(b, x, y);
}

[DcProblem]
internal sealed partial class TrimmedChwirut
{
    [CurveMap(Parameters = 3), TrimmedL1]
    private static double Fit(ReadOnlySpan<double> b, double x, double y) => Chwirut.Fit(b, x, y);
}

[DcProblem]
internal sealed partial class TrimmedKirby
{
    [CurveMap(Parameters = 5), TrimmedL1]
    private static double Fit(ReadOnlySpan<double> b, double x, double y) => Kirby2.Fit(b, x, y);
}
