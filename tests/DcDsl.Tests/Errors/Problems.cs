namespace DcDsl.Tests.Errors;

[DcProblem]
internal sealed partial class Labels
{
    [LinearMap(Intercept = true), Logistic]
    private static double Loss(double score, double y) => (1 - (2 * y)) * score;
}

/// <summary>The same likelihood, as log(1 + exp η) − yη.</summary>
[DcProblem]
internal sealed partial class LabelsInTwoTerms
{
    [LinearMap(Intercept = true), Sum]
    private static double Hits(double score, double y) => -y * score;

    [LinearMap(Intercept = true), Logistic]
    private static double Partition(double score) => score;
}

/// <summary>A Poisson likelihood that the library cannot know for one.</summary>
[DcProblem]
internal sealed partial class SummedCounts
{
    [LinearMap(Intercept = true), Sum]
    private static double Loss(double score, double y) => Math.Exp(score) - (y * score);
}

[DcProblem]
internal sealed partial class TwoSeries
{
    [LinearMap(Intercept = true), Squared]
    private static double First(double ax, double y) => ax - y;

    [LinearMap(Intercept = true), Squared]
    private static double Second(double ax, double y) => ax - y;
}

[DcProblem]
internal sealed partial class OnMap<T>
{
    [CustomMap]
    private static double Fit(double s, double y) => s - y;
}

[DcProblem]
internal sealed partial class OnProducts<T>
{
    [LinearMap(Intercept = true)]
    private static double Fit(double ax, double y) => ax - y;
}

[DcProblem]
internal sealed partial class RedundantCurve
{
    [CurveMap(Parameters = 3), Squared]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(p[1] - (p[2] * t))) - y;
}

/// <summary>The curve of <see cref="OnCurve{T}"/>, written by hand.</summary>
internal sealed class DecayMap(double[] t) : SmoothMap(t.Length, 3)
{
    public static double[] Slopes(ReadOnlySpan<double> p, double t) =>
        [Math.Exp(-p[1] * t), -t * p[0] * Math.Exp(-p[1] * t), 1];

    /// <summary>Noisy values of the curve at (5, 1, 2).</summary>
    public static (double[] T, double[] Y) Draw(int rows, double noise)
    {
        var simulation = new Adaptive.Simulation(rows);
        double[] t = Adaptive.Simulation.Fill(rows, i => 4.0 * i / rows);
        return (t, [.. t.Select(at => (5 * Math.Exp(-at)) + 2 + (noise * simulation.Normal()))]);
    }

    public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
    {
        for (int i = 0; i < Rows; i++)
        {
            result[i] = (x[0] * Math.Exp(-x[1] * t[i])) + x[2];
        }
    }

    public override void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < Rows; i++)
        {
            double[] slopes = Slopes(x, t[i]);
            for (int j = 0; j < slopes.Length; j++)
            {
                result[j] += weights[i] * slopes[j];
            }
        }
    }
}

/// <summary>Counts above 0 have a logarithm, and the others a term of their own.</summary>
[DcProblem]
internal sealed partial class CountsWithZeros
{
    [LinearMap(Intercept = true), Penalty<Poisson>]
    private static double Positive(double score, double logs) => score - logs;

    [LinearMap(Intercept = true), Penalty<ZeroCount>]
    private static double Zeros(double score) => score;
}

[DcPenalty]
internal readonly partial struct ZeroCount : ISmoothPenalty<ZeroCount>, ILogLikelihood
{
    public double Lambda => 1;

    public double Value(double z) => Math.Exp(z);

    public double Derivative(double z) => Math.Exp(z);
}
