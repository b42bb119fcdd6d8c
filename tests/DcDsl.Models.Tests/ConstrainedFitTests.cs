using System.Globalization;

namespace DcDsl.Models.Tests;

/// <summary>Constrained fits to public data, stated in the language.</summary>
public partial class ConstrainedFitTests
{
    [Fact]
    public void ProstateOnTheSimplexAgreesWithSlsqp()
    {
        (DenseMatrix features, double[] targets) = Data.Table("prostate.csv", 8);
        var problem = new Mixture(features, targets);
        problem.FitTerm.Weight = 1.0 / targets.Length;
        double[] x = new double[problem.Unknowns];

        SolveResult result = problem.Solve(x, null, Token);

        Optimum(0.2588262888, result);
        Close([0.564163, 0.214380, 0, 0.066856, 0.149245, 0, 0, 0.005356], x[..8], 1e-5);
        Assert.InRange(result.Violation, 0, 1e-8);
    }

    [Theory, InlineData(500, 1e-4), InlineData(250, 5e-4)]
    public void Misra1aUnderABoundAgreesWithSciPy(double b1, double b2)
    {
        double[][] rows =
        [
            .. File.ReadLines(SharedData.PathOf("nist/Misra1a.dat")).Skip(60).Select(line => Array.ConvertAll(
                line.Split(' ', StringSplitOptions.RemoveEmptyEntries),
                cell => double.Parse(cell, CultureInfo.InvariantCulture))),
        ];
        var problem = new Misra1a(x: [.. rows.Select(row => row[1])], y: [.. rows.Select(row => row[0])]);
        problem.SetBounds([double.NegativeInfinity, double.NegativeInfinity], [200, double.PositiveInfinity]);
        double[] b = [b1, b2];

        Optimum(1.667222941, problem.Solve(b, null, Token));
        Assert.Equal(200, b[0]);
        Assert.Equal(6.790594e-4, b[1], 1e-9);
    }

    [DcProblem]
    private sealed partial class Mixture
    {
        [LinearMap(Intercept = true), Squared]
        private static double Fit(double prediction, double y) => prediction - y;

        [IdentityMap, Simplex]
        private static double Shares(double share) => share;
    }

    [DcProblem]
    private sealed partial class Misra1a
    {
        [CurveMap(Parameters = 2), Squared]
        private static double Fit(ReadOnlySpan<double> b, double x, double y) => (b[0] * (1 - Math.Exp(-b[1] * x))) - y;
    }
}
