using DcDsl.Tests.Adaptive;
using DcDsl.Tests.Blocks;
using static DcDsl.NoErrorReason;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

/// <summary>Errors from sparse factors. Unknowns that no row reads take a small problem past the dense limit.</summary>
public partial class LargeProblemTests
{
    private const int Unread = 1100;

    [Theory]
    [InlineData(2)]
    [InlineData(40)]
    public void EveryBlockHasItsErrors(int reach)
    {
        Network network = Network.Draw(reach, 60, reach);
        Problem small = Anchored(network.Under(new Squared())), large = Anchored(network.Under(new Squared(), Unread));
        double[] x = Fits.Answer(small);

        Uncertainty expected = Fits.At(small, x), found = Fits.At(large, [.. x, .. new double[2 * Unread]]);

        Assert.Equal([.. expected.Reasons, .. Enumerable.Repeat(Undetermined, 2 * Unread)], found.Reasons);
        Assert.Equal(expected.DegreesOfFreedom, found.DegreesOfFreedom);
        Fits.AssertRatios(expected.StandardErrors[2..], found.StandardErrors[2..120], 1e-9);
        Assert.All(network.From.Zip(network.To).Where(leg => leg.First > 0), leg => Expect.Close(
            expected.Covariance[2 * leg.First, 2 * leg.Second], found.CovarianceOf(2 * leg.First, 2 * leg.Second)));
    }

    [Fact]
    public void ChosenBlocksHaveTheirWholeCovarianceUnderAnySmoothLoss()
    {
        Network network = Network.Draw(1, 40, 8, wildShare: 0.02);
        Check(new Squared());
        Check(new Huber(0.2));
        Check(new Cauchy(0.5));

        void Check<T>(T loss)
            where T : struct, IPenalty<T> =>
            Compare(Anchored(network.Under(loss)), Anchored(network.Under(loss, Unread)), [10, 11, 78, 79]);
    }

    [Theory]
    [InlineData(UncertaintyMethod.Classical)]
    [InlineData(UncertaintyMethod.Sandwich)]
    public void ACurvedFormulaOnSpheresHasThemToo(UncertaintyMethod method)
    {
        var random = new Simulation(4);
        int[] which = [.. Enumerable.Range(0, 60).Select(i => i % 2)];
        (double[] u, double[] v) = (random.Normals(60), random.Normals(60));
        double[] w = Fill(60, i => (0.5 * u[i]) - v[i] + (0.2 * random.Normal()));
        (Normals small, Normals large) = (new(2, which, u, v, w), new(Unread, which, u, v, w));
        double[] x = Fits.Answer(small, [0, 1, 1, 0, 1, 1]), padded = [.. x, .. Fill(3 * (Unread - 2), _ => 1)];

        Uncertainty expected = Fits.At(small, x, new() { Method = method });
        Uncertainty found = Fits.At(large, padded, new() { Method = method, Unknowns = [4] });

        Fits.AssertRatios([expected.StandardErrors[4]], [found.StandardErrors[4]], 1e-5);
        Fits.AssertRatios(Fits.At(small, x).StandardErrors, Fits.At(large, padded).StandardErrors[..6], 1e-9);
    }

    [Fact]
    public void ASparseMatrixHasThemAtAnySize()
    {
        // Each step of a walk is measured twice, 1 either side of 0, so the variance of a place is the steps to it.
        const int Places = 5000;
        int[] starts = [0, 1, .. Enumerable.Range(1, (2 * Places) - 1).Select(i => 2 * i)];
        int[] columns = [0, 0, .. Enumerable.Range(2, (2 * Places) - 2).SelectMany(i => new[] { (i / 2) - 1, i / 2 })];
        var steps = SparseMatrix.FromCompressedRows(
            2 * Places, Places, starts, columns, Fill(columns.Length, at => at < 2 || at % 2 == 1 ? 1 : -1));
        OnAffine<Squared> walk = new(steps, Fill(2 * Places, i => i % 2 == 0 ? 1 : -1), new(), intercept: false);

        Uncertainty all = Fits.At(walk, new double[Places]);
        Uncertainty ends = Fits.At(walk, new double[Places], new() { Unknowns = [4999, 9] });

        Fits.AssertRatios(Fill(Places, j => Math.Sqrt(j + 1)), all.StandardErrors, 1e-7);
        Expect.Close(10, ends.CovarianceOf(9, 4999), 1e-7);
        FitReport report = new(walk, new double[Places], null, all);
        Assert.Equal(TooLarge, report.Derive("far", x => x[9] - x[4999]).Reason);
        Expect.Refused("Unknowns", () => Fits.At(walk, new double[Places], new() { Unknowns = [Places] }), "5000");
    }

    [Fact]
    public void ANetworkThatNothingHoldsHasNone()
    {
        Problem problem = Network.Draw(1, 1100, 5).Under(new Squared());

        Assert.Equal([Undetermined], Fits.Of(problem).Reasons.Distinct());
    }

    [Theory]
    [InlineData(12)]
    [InlineData(700)]
    public void AMapThatCanTurnHasNoErrorsUntilAPoseIsFixed(int poses)
    {
        // Each pose sees the next two along a line. A turn of them all turns the residuals, and changes no length.
        var random = new Simulation(poses);
        int[] from = [.. Enumerable.Range(0, (2 * poses) - 3).Select(k => k / 2)];
        int[] to = [.. from.Select((pose, k) => pose + 1 + (k % 2))];
        var map = new Poses(
            poses, from, to, Fill(from.Length, k => 1 + (k % 2) + (0.01 * random.Normal())),
            Fill(from.Length, _ => 0.01 * random.Normal()));
        double[] x = Fits.Answer(map, Fill(3 * poses, j => j % 3 == 0 ? j / 3 : 0));

        Uncertainty free = Fits.At(map, x);
        map.Fix(0, map.Blocks<Pose>(x)[0]);

        Assert.Equal([Undetermined], free.Reasons.Distinct());
        Assert.Equal([Constrained, None], Fits.At(map, x).Reasons.Distinct());
    }

    private static Problem Anchored(Problem survey)
    {
        survey.Fix(0, new Point(0, 0));
        return survey;
    }

    private static void Compare(Problem small, Problem large, int[] chosen)
    {
        double[] x = Fits.Answer(small, Fill(small.Unknowns, j => j % 2 == 0 ? j / 2 : 0));
        Uncertainty expected = Fits.At(small, x);

        Uncertainty found = Fits.At(large, [.. x, .. new double[2 * Unread]], new() { Unknowns = chosen });

        Assert.Equal(chosen, large.PlacesOf<Point>(5).Concat(large.PlacesOf<Point>(39)));
        Assert.Equal(NotChosen, found.Reasons[12]);
        Assert.All(chosen, j => Assert.All(chosen, k =>
            Assert.Equal(expected.Covariance[j, k], found.CovarianceOf(j, k), 1e-5 * expected.Covariance[j, j])));
    }

    private record struct Pose(double X, double Y, double Angle);

    [DcProblem]
    private sealed partial class Poses
    {
        [BlockMap, Squared]
        private static (double, double, double) Sight(Pose a, Pose b, double ahead, double turn) => (
            b.X - a.X - (ahead * Math.Cos(a.Angle)),
            b.Y - a.Y - (ahead * Math.Sin(a.Angle)),
            b.Angle - a.Angle - turn);
    }
}
