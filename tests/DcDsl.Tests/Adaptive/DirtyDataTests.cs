using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Data as they come: timestamps, codes for "missing", odd units, uneven gains and bad clusters.</summary>
public partial class DirtyDataTests
{
    [Fact]
    public void ASparseColumnOfTimestampsGetsItsSlope()
    {
        int[] rows = [.. Enumerable.Range(0, 20)];
        var stamps = SparseMatrix.FromTriplets(20, 1, rows, new int[20], Fill(20, i => 1.7e9 + i));
        double[] x = [0, 0];

        Converge(new LinearFit<L1>(stamps, Fill(20, i => i == 7 ? 99 : 0.5 * i), new()), x);

        Assert.Equal(0.5, x[0], 1e-7);
    }

    [Theory]
    [InlineData(1e12)]
    [InlineData(1e15)]
    [InlineData(1e37)]
    public void AWildFeatureInATrimmedRowDoesNoHarm(double wild)
    {
        var features = new DenseMatrix(7, 1, [1, 2, 3, 4, 5, 6, wild]);
        var problem = new LinearFit<TrimmedL1>(features, [1, 2, 3, 4, 5, 9, 0], new(k: 1));

        Assert.Equal(3, Converge(problem, [1, 0]).Objective, 1e-7);
        Assert.Equal(3, Converge(problem, [0, 0], search: true).Objective, 1e-7);
    }

    [Theory]
    [InlineData(1e-3, 60)]
    [InlineData(1e6, 3600)]
    [InlineData(5e3, 1e-4)]
    public void ACurveIsFoundFromAGuessInOtherUnits(double height, double period)
    {
        double[] y = Fill(12, i => height * (i == 2 ? 4 : Math.Pow(0.5, i))), p = [1, 1];

        Converge(new Halving(Fill(12, i => i * period), y), p, search: true);

        Assert.Equal(1, p[0] / height, 1e-6);
        Assert.Equal(Math.Log(2), p[1] * period, 1e-6);
    }

    [Fact]
    public void IntensitiesWithUnevenGainsAreRecovered()
    {
        for (int seed = 0; seed < 6; seed++)
        {
            var simulation = new Simulation(seed);
            double[] gains = Fill(150, i => Math.Pow(10, (i % 21 / 10.0) - 1));
            double[][] rows = [.. simulation.Rows(150, 30).Select((row, i) => Fill(30, j => row[j] * gains[i]))];
            double[] truth = simulation.Normals(30), u = Times(rows, truth), x = new double[30];
            double[] b = Fill(150, i => i % 19 == 3 ? 1e4 : u[i] * u[i]);

            Converge(new Intensities<Mcp>(new DenseMatrix(rows), b, new(1, 3)), x, search: true);

            Assert.All(x.Zip(truth), pair => Assert.Equal(Math.Abs(pair.Second), Math.Abs(pair.First), 1e-5));
        }
    }

    [Fact]
    public void ATightClusterOfLeveragePointsIsTrimmedAmongManyColumns()
    {
        var simulation = new Simulation(1);
        double[][] rows = simulation.Rows(400, 30);
        double[] y = Fill(400, i => rows[i].Sum() + (0.1 * simulation.Normal())), x = new double[31];
        for (int i = 0; i < 120; i++)
        {
            (rows[i][0], y[i]) = (10 + (0.1 * rows[i][0]), y[i] - rows[i][0] - 20);
        }

        var problem = new LinearFit<TrimmedL1>(new DenseMatrix(rows), y, new(k: 120));
        Converge(problem, x, search: true);

        Assert.Equal(Enumerable.Range(0, 120), problem.Terms[0].IgnoredRows(x));
    }

    [Fact]
    public void AnExactFitUnderASlightPenaltyEndsOnAVertex()
    {
        for (int seed = 0; seed < 12; seed++)
        {
            (double[][] rows, double[] y) = new Simulation(seed).Regression(10, 30);
            double[] x = new double[31];

            Converge(new Penalised<L1, L1>(new DenseMatrix(rows), y, new(), new(1e-4)), x);

            Assert.Equal(10, x.Count(entry => entry != 0));
        }
    }

    [DcProblem]
    private sealed partial class Halving
    {
        [CurveMap(Parameters = 2), TrimmedL1(K = 1)]
        private static double Fit(ReadOnlySpan<double> p, double t, double y) => (p[0] * Math.Exp(-p[1] * t)) - y;
    }
}
