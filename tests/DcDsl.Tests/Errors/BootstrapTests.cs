using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

public class BootstrapTests
{
    [Fact]
    public void IntervalsOfMedianRegressionsCoverTheTruth()
    {
        var simulation = new Simulation(1);
        List<ConfidenceInterval> intervals = [];
        for (int trial = 0; trial < 150; trial++)
        {
            (double[][] a, double[] y) = simulation.Plane(60, 2);
            var problem = new OnAffine<L1>(new DenseMatrix(a), y, new());
            intervals.AddRange(Fits.Of(problem, new() { Seed = trial, Resamples = 50 }).Intervals());
        }

        Assert.InRange(intervals.Average(interval => interval is { Lower: <= 1, Upper: >= 1 } ? 1 : 0), 0.90, 0.98);
    }

    [Fact]
    public void OnASquaredLossItAgreesWithTheSandwich()
    {
        var simulation = new Simulation(2);
        (double[][] a, double[] y) = simulation.Plane(400, 2);
        Array.ForEach(a, row => row[0] += 2);
        var problem = new OnAffine<Squared>(new DenseMatrix(a), y, new());
        problem.Term.SetRowWeights(simulation.Random.Weights(y.Length));
        double[,] expected = Fits.Of(problem, new() { Method = UncertaintyMethod.Sandwich }).Covariance;
        Uncertainty found = Fits.Of(problem, new() { Method = UncertaintyMethod.Bootstrap, Resamples = 2000 });
        Fits.AssertCovariance(Fits.Square(3, (j, k) => expected[j, k]), found, 0.12);
    }

    [Fact]
    public void TheSeedAloneDecidesAndTheProblemIsLeftAsItWas()
    {
        var simulation = new Simulation(3);
        (double[][] a, double[] y) = simulation.Plane(50, 2);
        var problem = new OnAffine<L1>(new DenseMatrix(a), y, new());
        problem.Term.SetRowWeights(simulation.Random.Weights(y.Length));
        double[] x = Fits.Answer(problem);
        double objective = problem.Objective(x);
        Uncertainty first = Fits.At(problem, x);

        Assert.Equal(UncertaintyMethod.Bootstrap, first.Method);
        Fits.AssertAll(NoErrorReason.None, first);
        Assert.Equal(first.StandardErrors, problem.StandardErrors(x));
        Assert.NotEqual(first.StandardErrors, Fits.At(problem, x, new() { Seed = 1 }).StandardErrors);
        Assert.Equal(objective, problem.Objective(x));
        Assert.Equal(x, Fits.Answer(problem));
    }

    [Theory]
    [InlineData("trimmed")]
    [InlineData("trimmed operator")]
    [InlineData("capped")]
    public void IgnoredOutliersDoNotWidenTheErrors(string kind)
    {
        (double[][] a, double[] y) = new Simulation(4).Plane(110, 2);
        double[] dirty = Fill(110, i => y[i] + (i < 10 ? 1e4 : 0));
        double[][] far = [.. a.Select((row, i) => i < 10 ? [row[0] + 100, row[1]] : row)];
        Problem problem = kind switch
        {
            "trimmed" => new OnProducts<TrimmedL1>(new DenseMatrix(far), dirty, new(k: 10)),
            "trimmed operator" => new OnProducts<TrimmedL1>(new TableOperator(far), dirty, new(k: 10)),
            _ => new OnProducts<CappedL1>(new DenseMatrix(far), dirty, new(beta: 10)),
        };
        Uncertainty clean = Fits.Of(new OnAffine<L1>(new DenseMatrix(a[10..]), y[10..], new()));
        Uncertainty found = Fits.At(problem, Fits.Answer(problem, [1, 1, 1]));
        Fits.AssertRatios(clean.StandardErrors, found.StandardErrors, 0.25);
        Assert.Equal((100, 97), (found.RowsUsed, found.DegreesOfFreedom));
        Assert.InRange(found.ResidualScale, 0.8, 1.4);
    }

    [Fact]
    public void ACappedSquareIsNotSmooth()
    {
        (double[][] a, double[] y) = new Simulation(8).Plane(200, 2);
        var problem = new OnAffine<CappedSquared>(new DenseMatrix(a), y, new(beta: 10));
        Uncertainty found = Fits.Of(problem), plain = Fits.Of(new OnAffine<Squared>(new DenseMatrix(a), y, new()));
        Assert.Equal(UncertaintyMethod.Bootstrap, found.Method);
        Fits.AssertRatios(plain.StandardErrors, found.StandardErrors, 0.25);
    }

    [Fact]
    public void ATrimmedCustomMapAgreesWithItsFormula()
    {
        (double[] t, double[] y) = DecayMap.Draw(60, noise: 0.1);
        (y[7], y[30]) = (100, -100);
        var curve = new OnCurve<TrimmedL1>(t, y, new(k: 2));
        double[] x = Fits.Answer(curve, [5, 1, 2]);
        var custom = new OnMap<TrimmedL1>(new DecayMap(t), y, new(k: 2));
        var options = new UncertaintyOptions { Resamples = 40 };
        Fits.AssertRatios(Fits.At(curve, x, options).StandardErrors, Fits.At(custom, x, options).StandardErrors, 0.05);
    }

    [Fact]
    public void AColumnThatResamplesOftenMissGetsNoError()
    {
        (double[][] a, double[] y) = new Simulation(5).Plane(60, 1);
        double[][] rows = [.. a.Select((row, i) => new[] { row[0], i == 0 ? 1 : 0, i is > 0 and < 5 ? 1 : 0 })];
        Uncertainty found = Fits.Of(new OnAffine<L1>(new DenseMatrix(rows), y, new()));
        Fits.AssertReasons(found, NoErrorReason.None, NoErrorReason.Unstable, NoErrorReason.None, NoErrorReason.None);
    }

    [Fact]
    public void LanesAndThreadsGiveTheErrorsOfOneSolveAtATime()
    {
        // A custom map has no kernel for lanes.
        (double[] t, double[] y) = DecayMap.Draw(41, noise: 0.05);
        Check(new Huber(0.05), 1e-4);
        Check(new L1(), 1e-2);

        // Here the two solvers may end at different local minima.
        Check(new TrimmedL1(3), 0.2);

        void Check<T>(T loss, double tolerance)
            where T : struct, IPenalty<T>
        {
            (Problem curve, Problem map) = (new OnCurve<T>(t, y, loss), new OnMap<T>(new DecayMap(t), y, loss));
            double[] x = Fits.Answer(curve, [5, 1, 2]);
            UncertaintyOptions one = new() { Method = UncertaintyMethod.Bootstrap, Resamples = 50 };
            (Uncertainty lanes, Uncertainty general) = (Fits.At(curve, x, one), Fits.At(map, x, one));

            Fits.AssertRatios(general.StandardErrors, lanes.StandardErrors, tolerance);
            Assert.Equal(lanes.StandardErrors, Fits.At(curve, x, one with { Threads = 3 }).StandardErrors);
            Assert.Equal(general.StandardErrors, Fits.At(map, x, one with { Threads = 3 }).StandardErrors);
        }
    }

    [Fact]
    public void CancellingMidwayThrowsAndFreesTheProblem()
    {
        (double[][] a, double[] y) = new Simulation(6).Plane(60, 20);
        using var source = new CancellationTokenSource();
        var matrix = new Tripwire(a, source);
        var problem = new OnProducts<L1>(matrix, y, new());
        double[] x = Fits.Answer(problem);
        double objective = problem.Objective(x);
        matrix.ProductsLeft = 300;
        Assert.Throws<OperationCanceledException>(() => problem.EstimateUncertainty(x, null, source.Token));
        Assert.InRange(matrix.ProductsLeft, -100, 0);
        Assert.Equal(objective, problem.Objective(x));
    }

    private sealed class Tripwire(double[][] table, CancellationTokenSource source) : TableOperator(table)
    {
        public int ProductsLeft { get; set; } = int.MaxValue;

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            base.Apply(x, result);
            if (--ProductsLeft == 0)
            {
                source.Cancel();
            }
        }
    }
}
