using DcDsl.NonconvexSuite;

namespace DcDsl.Models.Tests;

/// <summary>Penalties that state no cap, from a start at which all their rows are flat.</summary>
public class OwnCapTests
{
    private static readonly double[] T = [.. Enumerable.Range(1, 30).Select(i => i / 3.0)];

    private static readonly double[] Y =
    [
        .. Enumerable.Range(1, 30)
            .Select(i => (6 * Math.Exp(-i / 6.0)) + 1 + (0.02 * Math.Sin(i * i)) + (i % 10 == 0 ? 3 : 0)),
    ];

    [Fact]
    public void SolveAndSolveManyLeaveIt()
    {
        Check(new Welsch(0.04));
        Check(new Firm(0.1));
        Check(new Difference<L1, Huber>(new(), new(0.1, 10)));

        static void Check<TLoss>(TLoss loss)
            where TLoss : struct, IPenalty<TLoss>
        {
            SpikyDecay<TLoss> problem = new(T, Y, loss);
            problem.FitTerm.Weight = 3;
            (double[] x, double[] many, double[] again) = ([4, 1, 0], [4, 1, 0], [4, 1, 0]);

            SolveResult result = problem.Solve(x, null, Token);
            BatchResult batch = problem.SolveMany(many, cancellationToken: Token);
            (CancellationToken token, long before) = (Token, GC.GetAllocatedBytesForCurrentThread());
            problem.Solve(again, null, token);

            Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
            Assert.Equal((SolveStatus.Converged, SolveStatus.Converged), (result.Status, batch.Statuses[0]));
            Assert.Equal((3, result.Objective), (problem.FitTerm.Weight, problem.Objective(x)));
            Assert.All([x, many], found => Close([6, 0.5, 1], found, 0.05));
        }
    }

    [Fact]
    public void APointThatKeepsHardlyAnyRowHasNotConverged() => Assert.NotEqual(
        SolveStatus.Converged,
        new SpikyDecay<Welsch>(T, new Random(0).Normals(30), new(1e-9)).Solve([4, 1, 0], null, Token).Status);
}

[DcProblem]
internal sealed partial class SpikyDecay<TLoss>
{
    [CurveMap(Parameters = 3), Penalty(nameof(TLoss))]
    private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) + p[2] - y;
}
