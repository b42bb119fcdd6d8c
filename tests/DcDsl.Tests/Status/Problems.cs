namespace DcDsl.Tests.Status;

[DcProblem]
internal sealed partial class SparseProgram
{
    [LinearMap, Squared]
    private static double Squares(double fx) => fx;

    [IdentityMap, Sum]
    private static double Cost(double x, double price) => price * x;

    [LinearMap, EqualTo(0)]
    private static double Equations(double ex, double side) => ex - side;

    [LinearMap, AtMost(0)]
    private static double Ceilings(double gx, double limit) => gx - limit;
}

[DcProblem]
internal sealed partial class PricedWithFees
{
    [IdentityMap, Sum]
    private static double Cost(double x, double price, double fee) => (price * x) + fee;

    [LinearMap, AtMost(0)]
    private static double Use(double ax, double stock) => ax - stock;
}

[DcProblem]
internal sealed partial class PeakOfCounts
{
    [CurveMap(Parameters = 4), Sum]
    private static double Likelihood(ReadOnlySpan<double> p, double t, double y) =>
        Mean(p[0], p[1], p[2], p[3], t) - (y * Math.Log(Mean(p[0], p[1], p[2], p[3], t)));

    public static double Mean(double height, double centre, double width, double level, double t) =>
        (height * Math.Exp(-Math.Pow((t - centre) / width, 2))) + level;
}

[DcProblem]
internal sealed partial class Fading
{
    [CurveMap(Parameters = 2), Squared]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) - y;
}

[DcProblem]
internal sealed partial class BentLine<TLoss>
{
    [CurveMap(Parameters = 2), Penalty(nameof(TLoss))]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * t) + Math.Exp(p[1]) - y;
}

[DcProblem]
internal sealed partial class Plane<TLoss>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;
}

[DcProblem]
internal sealed partial class Unevenness
{
    [IdentityMap, LargestL1(K = 1, Lambda = 8), L1(Subtract = true)]
    private static double Entries(double x) => x;
}
