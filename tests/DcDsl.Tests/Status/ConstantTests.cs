using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Status;

/// <summary>
/// A row of zeros, or an outlier on a straight tail, can add any amount to the objective and leave its minimiser where
/// it is. So each solver must give one answer for a modest target in that row and for a huge one.
/// </summary>
public partial class ConstantTests
{
    private const double Modest = 100;

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    public static TheoryData<double> Huge => [1e7, 1e12, 9.96921e36];

    [Theory]
    [MemberData(nameof(Huge))]
    public void ARowOfZerosLoosensNoRegression(double huge) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        Check(new Squared());
        Check(new Huber(0.5));
        Check(new L1());

        void Check<TLoss>(TLoss loss)
            where TLoss : struct, IPenalty<TLoss>
        {
            Agree(huge, target => Plain(Table(seed, 80, target, isZero: true), loss, isBounded: false));
            Agree(huge, target => Plain(Table(seed, 80, target, isZero: true), loss, isBounded: true));
            Agree(huge, target => Lasso(Table(seed, 80, target, isZero: true), loss, isPath: false));
            Agree(huge, target => Lasso(Table(seed, 80, target, isZero: true), loss, isPath: true));
        }
    });

    [Theory]
    [MemberData(nameof(Huge))]
    public void AFarOutlierLoosensNoRegression(double huge) => Assert.All(Enumerable.Range(0, 5), seed =>
    {
        Agree(huge, target => Plain(Table(seed, 80, target, isZero: false), new Huber(0.5), isBounded: true));
        Agree(huge, target => Lasso(Table(seed, 80, target, isZero: false), new Huber(0.5), isPath: false));
        Agree(huge, target => Lasso(Table(seed, 80, target, isZero: false), new Huber(0.5), isPath: true));
    });

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NeitherLoosensPooledRows(bool isZero) =>
        Agree(1e12, target => Plain(Table(0, 25_000, target, isZero), new L1(), isBounded: false));

    [Theory]
    [MemberData(nameof(Huge))]
    public void NeitherLoosensACurve(double huge) => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        // At t = 0 no parameter moves this curve.
        Agree(huge, target => Curve(seed, row: 0, target, new Squared(), isBatch: seed % 2 == 0));
        Agree(huge, target => Curve(seed, row: 0, target, new L1(), isBatch: seed % 2 == 0));
        Agree(huge, target => Curve(seed, row: 7, target, new Huber(0.05), isBatch: seed % 2 == 0));
    });

    [Fact]
    public void TheObjectiveAndTheWeightsStillHoldTheConstantRow()
    {
        (DenseMatrix a, double[] y) = Table(0, 80, 1e9, isZero: true);
        var problem = new ThroughOrigin<Squared>(a, y, new());
        problem.Terms[0].SetRowWeights(Fill(80, _ => 3));
        double[] x = new double[a.Columns];

        Assert.Equal(1.5e18, Converge(problem, x).Objective, 1e4);
        Assert.Equal(1.5e18, problem.Objective(x), 1e4);
    }

    private static void Agree(double huge, Func<double, double[]> answer) =>
        Expect.Close(answer(Modest), answer(huge), 1e-3);

    /// <summary>Correlated columns, which no method finishes in one step.</summary>
    private static (DenseMatrix A, double[] Y) Table(int seed, int count, double target, bool isZero)
    {
        var draw = new Simulation(seed);
        double[][] rows = [.. draw.Rows(count, 6).Select(row => Array.ConvertAll(row, entry => entry + (2 * row[0])))];
        double[] clean = Times(rows, draw.Normals(6));
        rows[3] = isZero ? new double[6] : rows[3];
        return (new(rows), Fill(count, i => i == 3 ? target : clean[i] + (0.3 * draw.Normal())));
    }

    private static double[] Plain<TLoss>((DenseMatrix A, double[] Y) table, TLoss loss, bool isBounded)
        where TLoss : struct, IPenalty<TLoss>
    {
        var problem = new ThroughOrigin<TLoss>(table.A, table.Y, loss);
        double[] x = new double[6];
        if (isBounded)
        {
            problem.SetBounds(Fill(6, _ => -0.5), Fill(6, _ => double.PositiveInfinity));
        }

        Converge(problem, x);
        return x;
    }

    private static double[] Lasso<TLoss>((DenseMatrix A, double[] Y) table, TLoss loss, bool isPath)
        where TLoss : struct, IPenalty<TLoss>
    {
        var problem = new PenalisedThroughOrigin<TLoss, L1>(table.A, table.Y, loss, new());
        double[] x = new double[6];
        if (isPath)
        {
            problem.SolvePath(
                problem.SizeTerm,
                [new L1(100), new L1(10), new L1(1)],
                x,
                point => Assert.Equal(SolveStatus.Converged, point.Result.Status),
                null,
                Token);
        }
        else
        {
            Converge(problem, x);
        }

        return x;
    }

    private static double[] Curve<TLoss>(int seed, int row, double target, TLoss loss, bool isBatch)
        where TLoss : struct, IPenalty<TLoss>
    {
        var draw = new Simulation(seed);
        double[] t = Fill(30, i => i / 4.0), p = [2, 1];
        double[] y = Fill(30, i => i == row ? target : (3 * (1 - Math.Exp(-0.6 * t[i]))) + (0.05 * draw.Normal()));
        var problem = new Rise<TLoss>(t, y, loss);
        SolveStatus status =
            isBatch ? problem.SolveMany(p, cancellationToken: Token).Statuses[0] : problem.Solve(p, null, Token).Status;
        Assert.Equal(SolveStatus.Converged, status);
        return p;
    }

    [DcProblem]
    private sealed partial class Rise<TLoss>
    {
        [CurveMap(Parameters = 2), Penalty(nameof(TLoss))]
        private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * (1 - Math.Exp(-p[1] * t))) - y;
    }
}
