using DcDsl.Tests.Adaptive;
using DcDsl.Tests.Batches;

namespace DcDsl.Tests.Nonconvex;

public class CapTests
{
    private static readonly double[] T = [.. Enumerable.Range(1, 30).Select(i => i / 3.0)];

    private static readonly double[] Y =
    [
        .. Enumerable.Range(1, 30)
            .Select(i => (6 * Math.Exp(-i / 6.0)) + 1 + (0.02 * Math.Sin(i * i)) + (i % 10 == 0 ? 3 : 0)),
    ];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void AStartWithEveryRowPastTheCapIsLeft()
    {
        Check(new CappedSquared(0.06), 0.00801157);
        Check(new Tukey(0.1), 0.00751755);
        Check(new CappedL1(0.08), 0.545144);

        static void Check<TLoss>(TLoss loss, double expected)
            where TLoss : struct, IPenalty<TLoss>
        {
            RobustDecay<TLoss> problem = new(T, Y, loss);
            BatchResult batch = problem.SolveMany(new double[] { 4, 1, 0 }, cancellationToken: Token);
            Assert.Equal(SolveStatus.Converged, batch.Statuses[0]);
            Assert.Equal(expected, batch.Objectives[0], 1e-6 * expected);
            foreach (StepKind step in new[] { StepKind.Automatic, StepKind.Newton })
            {
                problem.Schedule = new AdaptiveSchedule(step);
                double[] x = [4, 1, 0];
                SolveResult result = problem.Solve(x, null, Token);
                Assert.Equal((SolveStatus.Converged, problem.Objective(x)), (result.Status, result.Objective));
                Assert.Equal(expected, result.Objective, 1e-6 * expected);
                Assert.Equal(0, Allocation.OfRepeated(() => problem.Solve((Span<double>)[4, 1, 0], null, Token)));
            }
        }
    }

    [Fact]
    public void PlantedPeaksAreFoundFromOrdinaryStarts()
    {
        Check(new CappedSquared(0.1));
        Check(new Tukey(0.15));
        Check(new CappedL1(0.1));
        Check(new Mcp(1, 0.15));
        Check(new Scad(0.04));

        static void Check<TLoss>(TLoss loss)
            where TLoss : struct, IPenalty<TLoss>
        {
            // Every spike is far past the cap, and the noise is within it.
            Bumps bumps = new(100, seed: 5);
            Bump<TLoss> problem = Bumps.Under(loss);
            double[] start = [1.2, 0.4, 2, 0], x = [.. Enumerable.Repeat(start, 100).SelectMany(one => one)];
            BatchResult batch = problem.SolveMany(x, y: bumps.Y, cancellationToken: Token);
            (int alone, int together) = (0, 0);
            for (int k = 0; k < 100; k++)
            {
                problem.SetData(Bumps.T, bumps.Of(k));
                double planted = problem.Objective(bumps.Planted[k]);
                alone += problem.Solve([.. start], null, Token).Objective <= planted ? 1 : 0;
                together += batch.Objectives[k] <= planted ? 1 : 0;
            }

            Assert.True(Math.Min(alone, together) >= 97, $"{typeof(TLoss).Name}: {alone} alone, {together} together.");
        }
    }

    [Fact]
    public void AStartThatKeepsMostRowsStaysInItsValley()
    {
        // Eighteen rows lie loosely about one decay, and twelve exactly on another.
        double[] y = [.. T.Select(
            (t, i) => i % 5 < 3 ? (6 * Math.Exp(-t / 2)) + (i % 2 == 0 ? 0.045 : -0.045) : 9 + Math.Exp(-t))];
        RobustDecay<CappedL1> problem = new(T, y, new(0.1));
        double[] x = [6, 0.5, 0];
        problem.Solve(x, null, Token);

        Expect.Close([6, 0.5, 0], x, 0.1);
    }

    [Fact]
    public void APointThatKeepsNoMoreRowsThanUnknownsHasNotConverged()
    {
        RobustDecay<Tukey> problem = new(T, new Random(0).Uniform(30, 0, 1e3), new(1e-9));

        Assert.NotEqual(SolveStatus.Converged, problem.Solve([4, 1, 0], null, Token).Status);
        Assert.NotEqual(SolveStatus.Converged, problem.Search([4, 1, 0], null, Token).Status);
        Assert.NotEqual(
            SolveStatus.Converged, problem.SolveMany(new double[] { 4, 1, 0 }, cancellationToken: Token).Statuses[0]);
    }

    [Fact]
    public void ASearchOnAnOperatorStartsFromTheFitUnderL1()
    {
        // No subset of an operator's rows can be fitted, and a random point has every row past the cap.
        var random = new Simulation(1);
        double[][] table = [.. Enumerable.Range(0, 400).Select(_ => Row())];
        double[] truth = Row(), x = new double[truth.Length];
        double[] y = [.. table.Select((row, i) => row.Zip(truth, (a, b) => a * b).Sum() + (i % 5 == 0 ? 10 : 0))];

        new CappedRegression(new TableOperator(table), y).Search(x, null, Token);

        Expect.Close(truth, x, 1e-6);

        double[] Row() => [.. Enumerable.Range(0, 40).Select(_ => random.Normal())];
    }

    [Fact]
    public void OfMinimaThatTieASearchReturnsTheNearest() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        double[] t = [.. Enumerable.Range(1, 20).Select(i => i / 2.0)], x = [1, 1, 1], peak = [1, 1, 1, 1];
        double[] y = [.. t.Select(
            at => (3 * Math.Sin((1.5 * at) + 0.4)) + (0.05 * Math.Sin(8 * at * at)) + (at is 1.5 or 6.5 ? 3 : 0))];
        new Wave(t, y).Search(x, new() { Seed = seed }, Token);
        new Bump<Tukey>(Bumps.T, new Bumps(1, seed).Y, new(0.2)).Search(peak, new() { Seed = seed }, Token);

        Expect.Close([3, 1.5, 0.4], x, 0.02);
        Assert.InRange(peak[2], 1, 2);
    });
}

[DcProblem]
internal sealed partial class RobustDecay<TLoss>
{
    [CurveMap(Parameters = 3), Penalty(nameof(TLoss))]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) + p[2] - y;
}

[DcProblem]
internal sealed partial class CappedRegression
{
    [LinearMap, CappedL1(Beta = 0.01)]
    private static double Fit(double ax, double y) => ax - y;
}

[DcProblem]
internal sealed partial class Wave
{
    [CurveMap(Parameters = 3), Tukey(Scale = 0.25)]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Sin((p[1] * t) + p[2])) - y;
}
