namespace DcDsl.Generators.Tests;

/// <summary>A curve with no row data has one row.</summary>
public partial class OneRowTests
{
    [Fact]
    public void ValueAndGradientAreTheMethods() =>
        Agreement.Check(new Area(), [0.7, -1.3], (p, _) => Area.Of(p), scale: 10, "area");

    [Fact]
    public void SeveralTermsAreSolvedTogether()
    {
        Rosenbrock problem = new();
        double[] x = [-1.2, 1];

        Assert.Equal([1, 1], problem.Terms.Select(term => term.Rows));
        Assert.Equal(12.1, problem.Objective(x), 1e-12);
        Assert.Equal(SolveStatus.Converged, problem.Solve(x, null, TestContext.Current.CancellationToken).Status);
        Assert.Equal([1, 1], x, (a, b) => Math.Abs(a - b) < 1e-6);
    }

    [Fact]
    public void ItStandsBesideACurveWithData()
    {
        Pulled problem = new(y: [1, 2, 3]);
        double[] x = [0];

        problem.Solve(x, null, TestContext.Current.CancellationToken);

        Assert.Equal([1, 3], problem.Terms.Select(term => term.Rows));
        Assert.Equal((10 + 1 + 2 + 3) / 4.0, x[0], 1e-8);
    }

    [DcProblem]
    private sealed partial class Area
    {
        [CurveMap(Parameters = 2), Squared]
        public static double Of(ReadOnlySpan<double> p) => p[0] * (p[0] + p[1]);
    }

    [DcProblem]
    private sealed partial class Rosenbrock
    {
        [CurveMap(Parameters = 2), Squared]
        private static double Valley(ReadOnlySpan<double> p) => 10 * (p[1] - (p[0] * p[0]));

        [CurveMap(Parameters = 2), Squared]
        private static double Slope(ReadOnlySpan<double> p) => 1 - p[0];
    }

    [DcProblem]
    private sealed partial class Pulled
    {
        [CurveMap(Parameters = 1), Squared]
        private static double Prior(ReadOnlySpan<double> p) => p[0] - 10;

        [CurveMap(Parameters = 1), Squared]
        private static double Fit(ReadOnlySpan<double> p, double y) => p[0] - y;
    }
}
