namespace DcDsl.Tests.Support;

// One problem for each map, open in its penalty.
[DcProblem, AffineMap(Intercept = true)]
internal sealed partial class OnAffine<T>;

[DcProblem, IntensityMap]
internal sealed partial class OnIntensity<T>;

[DcProblem]
internal sealed partial class OnOperator<T>
{
    [LinearMap(Intercept = true)]
    private static double Fit(double ax, double y) => Formulas.Bend(ax) - y;
}

[DcProblem]
internal sealed partial class OnIdentity<T>
{
    [IdentityMap]
    private static double Fit(double x, double y) => x - y;
}

[DcProblem]
internal sealed partial class OnDifferences<T>
{
    [DifferenceMap]
    private static double Fit(double difference, double y) => Formulas.Bend(difference) - y;
}

[DcProblem]
internal sealed partial class OnGrid<T>
{
    [GridMap]
    private static double Fit(double difference, double y) => Formulas.Bend(difference) - y;
}

[DcProblem]
internal sealed partial class OnCurve<T>
{
    [CurveMap(Parameters = 3)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) + p[2] - y;
}

[DcProblem]
internal sealed partial class OnCustom<T>
{
    [CustomMap]
    private static double Fit(double s, double y) => Formulas.Bend(s) - y;
}

/// <summary>Three terms, of which only the first sees the intercept.</summary>
[DcProblem]
internal sealed partial class Fused
{
    [LinearMap(Intercept = true, Weight = 0.5), CappedL1(Beta = 1.5)]
    private static double Loss(double ax, double y) => ax - y;

    [IdentityMap, Mcp(Lambda = 0.25, Beta = 2)]
    private static double Size(double x) => x;

    [DifferenceMap(Order = 2, Weight = 2), L1(Lambda = 0.1)]
    private static double Bends(double difference) => difference;
}

[DcProblem]
internal sealed partial class SparseFit
{
    [LinearMap(Intercept = true), Squared]
    private static double Loss(double ax, double y) => ax - y;

    [IdentityMap, L1]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class TotalVariation
{
    [IdentityMap, Squared]
    private static double Loss(double x, double y) => x - y;

    [GridMap, GroupNorm(Size = 2, Lambda = 0.1, Strided = true)]
    private static double Edges(double difference) => difference;
}

internal static class Formulas
{
    public static double Bend(double u) => u + (u * u / 8);

    public static double BendSlope(double u) => 1 + (u / 4);
}
