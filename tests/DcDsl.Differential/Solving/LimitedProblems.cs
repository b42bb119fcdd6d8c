namespace DcDsl.Differential.Solving;

[DcProblem]
internal sealed partial class LimitedFit<TLoss, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}

[DcProblem]
internal sealed partial class LimitedPenalisedFit<TLoss, TPenalty, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}

[DcProblem]
internal sealed partial class LimitedFusedFit<TLoss, TPenalty, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [DifferenceMap(Order = 1), Penalty(nameof(TPenalty))]
    private static double Jumps(double difference) => difference;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}

[DcProblem]
internal sealed partial class MixedFit<TLoss, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;

    [LinearMap, EqualTo(0)]
    private static double Equalities(double ex, double side) => ex - side;
}

[DcProblem]
internal sealed partial class MixedPenalisedFit<TLoss, TPenalty, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;

    [LinearMap, EqualTo(0)]
    private static double Equalities(double ex, double side) => ex - side;
}

[DcProblem]
internal sealed partial class SharesFit<TLoss, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [IdentityMap, Penalty(nameof(TLimit))]
    private static double Shares(double x) => x;
}

[DcProblem]
internal sealed partial class SharesPenalisedFit<TLoss, TPenalty, TLimit>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double sign, double y) => (sign * ax) - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;

    [IdentityMap, Penalty(nameof(TLimit))]
    private static double Shares(double x) => x;
}

[DcProblem]
internal sealed partial class LimitedTrend<TLoss, TPenalty, TLimit>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Bends(double difference) => difference;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}

[DcProblem]
internal sealed partial class ShapedTrend<TLoss, TPenalty, TLimit>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Bends(double difference) => difference;

    [DifferenceMap, Penalty(nameof(TLimit))]
    private static double Course(double difference) => difference;
}

[DcProblem]
internal sealed partial class LimitedPicture<TLoss, TPenalty, TLimit>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [GridMap, Penalty(nameof(TPenalty))]
    private static double Edges(double difference) => difference;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}

[DcProblem]
internal sealed partial class LimitedStencil<TLoss, TPenalty, TLimit>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [LinearMap, Penalty(nameof(TPenalty))]
    private static double Bends(double difference) => difference;

    [LinearMap, Penalty(nameof(TLimit))]
    private static double Rows(double cx, double side) => cx - side;
}
