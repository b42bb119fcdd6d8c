// A peak with bounds and standard errors. Run it with: dotnet run fit.cs
#:project ../../src/DcDsl
#:property PublishAot=false

using DcDsl;

var peak = new Peak(t: [0, 1, 2, 3, 4, 5, 6, 7, 8], y: [0.1, 0.4, 1.9, 4.3, 5.1, 3.2, 1.1, 0.3, 0.0]);
peak.SetBounds(lower: [0, 0, 0.1], upper: [100, 8, 10]);
double[] p = [1, 3, 1];
SolveResult result = peak.Solve(p);
double[] errors = peak.StandardErrors(p);
Console.WriteLine($"{result.Status}: a height of {p[0]:F2} ± {errors[0]:F2} at {p[1]:F2} ± {errors[1]:F2}");

[DcProblem]
internal sealed partial class Peak
{
    [CurveMap(Parameters = 3), Squared]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) =>
        (p[0] * Math.Exp(-Math.Pow((t - p[1]) / p[2], 2))) - y;
}
