namespace DcDsl.Differential.Solving;

[DcProblem, AffineMap(Intercept = true)]
internal sealed partial class PlainFit<TLoss>;

[DcProblem]
internal sealed partial class PenalisedFit<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class FusedFit<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [DifferenceMap(Order = 1), Penalty(nameof(TPenalty))]
    private static double Jumps(double difference) => difference;
}

[DcProblem]
internal sealed partial class PlainClassifier<TLoss>
{
    [LinearMap(Intercept = true)]
    private static double Fit(double score, double label, double margin) => margin - (label * score);
}

[DcProblem]
internal sealed partial class PenalisedClassifier<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double score, double label, double margin) => margin - (label * score);

    [IdentityMap, Penalty(nameof(TPenalty))]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class FusedClassifier<TLoss, TPenalty>
{
    [LinearMap(Intercept = true), Penalty(nameof(TLoss))]
    private static double Fit(double score, double label, double margin) => margin - (label * score);

    [DifferenceMap(Order = 1), Penalty(nameof(TPenalty))]
    private static double Jumps(double difference) => difference;
}

[DcProblem]
internal sealed partial class Trend<TLoss, TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap, Penalty(nameof(TPenalty))]
    private static double Bends(double difference) => difference;
}

[DcProblem]
internal sealed partial class Picture<TLoss, TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [GridMap, Penalty(nameof(TPenalty))]
    private static double Edges(double difference) => difference;
}

[DcProblem]
internal sealed partial class StoredStencil<TLoss, TPenalty>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [LinearMap, Penalty(nameof(TPenalty))]
    private static double Bends(double difference) => difference;
}
