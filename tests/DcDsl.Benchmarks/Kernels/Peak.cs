namespace DcDsl.Benchmarks;

/// <summary>A Gaussian peak on a level background.</summary>
[DcProblem]
internal sealed partial class Peak
{
    [CurveMap(Parameters = 4), Cauchy(Scale = 0.1)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y)
    {
        double u = (t - p[1]) / p[2];
        return (p[0] * Math.Exp(-u * u / 2)) + p[3] - y;
    }
}
