namespace DcDsl.Tests.Constraints;

[DcProblem]
internal sealed partial class Tank
{
    [CurveMap(Parameters = 2), Sum]
    private static double Area(ReadOnlySpan<double> p) => p[0] * (p[0] + p[1]);

    [CurveMap(Parameters = 2), AtLeast(2)]
    private static double Volume(ReadOnlySpan<double> p) => p[0] * p[0] * p[1];
}

[DcProblem, AffineMap, Squared]
internal sealed partial class Mixture
{
    [IdentityMap, Simplex]
    private static double Shares(double x) => x;
}

[DcProblem]
internal sealed partial class Projection<TSet>
{
    [IdentityMap, Squared]
    private static double Distance(double x, double y) => x - y;

    [IdentityMap, Penalty(nameof(TSet))]
    private static double Set(double x) => x;
}

[DcProblem]
internal sealed partial class Restricted<TLoss, TSet>
{
    [LinearMap, Penalty(nameof(TLoss))]
    private static double Fit(double ax, double y) => ax - y;

    [LinearMap, Penalty(nameof(TSet))]
    private static double Rule(double cx, double limit) => cx - limit;
}

[DcProblem]
internal sealed partial class LinearProgram
{
    [IdentityMap, Sum]
    private static double Cost(double x, double price) => price * x;

    [LinearMap, AtMost(0)]
    private static double Use(double ax, double stock) => ax - stock;
}

[DcProblem]
internal sealed partial class Rising<TLoss>
{
    [IdentityMap, Penalty(nameof(TLoss))]
    private static double Fit(double x, double y) => x - y;

    [DifferenceMap(Order = 1), AtLeast(0)]
    private static double Rise(double difference) => difference;
}

[DcProblem]
internal sealed partial class Circles
{
    [CurveMap(Parameters = 2), AtMost(1)]
    private static double Inside(ReadOnlySpan<double> p, double x, double y) =>
        Math.Pow(p[0] - x, 2) + Math.Pow(p[1] - y, 2);
}

[DcProblem, CustomMap]
internal sealed partial class Watched<TLoss>;

/// <summary>tanh(Ax) − y, which counts the points outside a box that it is shown.</summary>
internal sealed class WatchedMap(double[][] rows, double[] y, double[] lower, double[] upper)
    : SmoothMap(rows.Length, lower.Length)
{
    private int _outside;

    public int Outside => _outside;

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
    {
        double[] ax = Watch(x);
        for (int i = 0; i < Rows; i++)
        {
            result[i] = Math.Tanh(ax[i]) - y[i];
        }
    }

    public override void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        double[] ax = Watch(x);
        result.Clear();
        for (int i = 0; i < Rows; i++)
        {
            for (int j = 0; j < Columns; j++)
            {
                result[j] += weights[i] * rows[i][j] / Math.Pow(Math.Cosh(ax[i]), 2);
            }
        }
    }

    private double[] Watch(ReadOnlySpan<double> x)
    {
        for (int j = 0; j < x.Length; j++)
        {
            Interlocked.Add(ref _outside, x[j] >= lower[j] && x[j] <= upper[j] ? 0 : 1);
        }

        return Adaptive.Simulation.Times(rows, [.. x]);
    }
}
