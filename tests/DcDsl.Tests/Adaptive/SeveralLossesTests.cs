using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

public class SeveralLossesTests
{
    [Fact]
    public void CoordinateStepsOnSplitRowsAreThoseOnAllOfThem() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        (double[][] rows, double[] y) = new Simulation(seed).Regression(50, 120);
        Array.ForEach(rows[..15], row => row[0] += 30);
        var schedule = new AdaptiveSchedule(StepKind.Coordinate);
        var whole = new Penalised<Squared, L1>(Store(rows), y, new(), new(40)) { Schedule = schedule };
        var split = new Split(new DenseMatrix(rows[..15]), y[..15], Store(rows[15..]), y[15..])
        {
            Schedule = schedule,
        };
        double[] expected = new double[121], x = new double[121];

        int iterations = Converge(whole, expected).Iterations;

        Assert.InRange(Converge(split, x).Iterations, 1, iterations + 2);
        Expect.Close(expected, x, 1e-5);

        Matrix Store(double[][] table) => seed % 2 == 0 ? new DenseMatrix(table) : Plain.Sparse(table);
    });
}

[DcProblem]
internal sealed partial class Split
{
    [LinearMap(Intercept = true), Squared]
    private static double First(double ax, double y) => ax - y;

    [LinearMap(Intercept = true), Squared]
    private static double Second(double ax, double y) => ax - y;

    [IdentityMap, L1(Lambda = 40)]
    private static double Size(double x) => x;
}
