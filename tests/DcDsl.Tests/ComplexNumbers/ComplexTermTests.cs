using System.Numerics;
using System.Runtime.InteropServices;

namespace DcDsl.Tests.ComplexNumbers;

/// <summary>Complex numbers as the argument, a column, a field and the result of a formula.</summary>
public class ComplexTermTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void AnImpedanceIsFittedPastAnOutlier()
    {
        double[] omega = [.. Enumerable.Range(0, 25).Select(k => Math.Pow(10, k / 4.0))], x = [9, 97, 1.05e-5];
        Complex[] z = Array.ConvertAll(omega, one => Impedance.Fit(new(10, 100, 1e-5), one, 0));
        z[7] += new Complex(30, -40);
        Impedance problem = new(omega, z);

        Assert.Equal(SolveStatus.Converged, problem.Solve(x, cancellationToken: Token).Status);
        Expect.Close([10, 100, 1], [x[0], x[1], 1e5 * x[2]], 1e-8);
        Assert.Equal([7], problem.Terms[0].IgnoredRows(x));
    }

    [Fact]
    public void AFieldAndABlockAreTwoUnknownsEach()
    {
        double[] t = [0, 1, 2, 3, 4], x = [1, 1, 0.5], gains = new double[4];
        new Ringing(t, Array.ConvertAll(t, one => Ringing.Fit(new(new(2, -1), 0.3), one, 0)))
            .Solve(x, cancellationToken: Token);
        new Gains(2, [0, 1, 1], [1, 2, 4], [5, 6, 8]).Solve(gains, cancellationToken: Token);

        Expect.Close([2, -1, 0.3], x, 1e-8);
        Expect.Close([1, 5, 3, 7], gains, 1e-8);
    }

    [Theory]
    [InlineData(1, false)]
    [InlineData(7, false)]
    [InlineData(19, false)]
    [InlineData(19, true)]
    public void ValuesAndGradientsAreThoseOfTheMethods(int rows, bool isReal)
    {
        var random = new Random(rows);
        LinearOperator map = isReal
            ? new DenseMatrix(random.Table(4 * rows, 6))
            : ComplexOperator.Stack(Matrix(random, rows + 1, 3), Matrix(random, (2 * rows) - 1, 3));
        Complex[] y = Numbers(random, map.Rows / 2);
        double[] gain = random.Uniform(y.Length), x = random.Uniform(6), gradient = new double[6];
        Twisted problem = new(map, Numbers(random, y.Length), gain, map, y);
        problem.SetData(map, y, gain, map, y);

        Expect.Close(Objective(x), problem.Gradient(x, 1, gradient));
        for (int j = 0; j < x.Length; j++)
        {
            double[] step = [.. x.Select((_, k) => k == j ? 1e-6 : 0)];
            double rise = Objective(Plain.Add(x, 1, step)) - Objective(Plain.Add(x, -1, step));
            Expect.Close(rise / 2e-6, gradient[j], 1e-7);
        }

        double Objective(double[] at) => Times(map, at).Select((ax, i) =>
            Math.Pow(Twisted.Vector(ax, y[i], gain[i]).Magnitude, 2) + Math.Pow(Twisted.Scalar(ax, y[i]), 2)).Sum() / 2;
    }

    [Theory]
    [InlineData(40, 5)]
    [InlineData(300, 60)]
    public void ARobustRegressionIsConvexAndExact(int rows, int columns)
    {
        var random = new Random(rows);
        ComplexMatrix matrix = Matrix(random, rows, columns);
        double[] truth = random.Uniform(2 * columns), x = new double[2 * columns];
        Complex[] y = Times(matrix, truth);
        (y[3], y[11]) = (y[3] + new Complex(30, 40), y[11] - 7);

        SolveResult result = new ComplexRegression<L1>(matrix, y, new()).Solve(x, cancellationToken: Token);

        Assert.Equal(SolveStatus.Converged, result.Status);
        Expect.Close(57, result.Objective, 1e-7);
        Assert.InRange(result.OptimalityGap!.Value, 0, 1e-5);
        Expect.Close(truth, x, 1e-6);
    }

    [Fact]
    public void ErrorsAreThoseOfTheSameRealRegression()
    {
        var random = new Random(3);
        ComplexMatrix matrix = Matrix(random, 150, 2);
        Complex[] y = Numbers(random, 150);
        double[] x = new double[4];
        ComplexRegression<Squared> problem = new(matrix, y, new());
        problem.Solve(x, cancellationToken: Token);
        double[] expected = new RealRegression(matrix, [.. MemoryMarshal.Cast<Complex, double>(y)]).StandardErrors(x);
        Uncertainty resampled =
            problem.EstimateUncertainty(x, new() { Method = UncertaintyMethod.Bootstrap, Resamples = 100 }, Token);

        Expect.Close(expected, problem.StandardErrors(x), 1e-8);
        Assert.All(expected, (error, j) => Assert.InRange(resampled.StandardErrors[j] / error, 0.7, 1.4));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ASearchNeedsNoStartAndThreadsChangeNothing(bool areAmplitudes)
    {
        var random = new Random(5);
        ComplexMatrix matrix = Matrix(random, 160, 20);
        double[] truth = random.Uniform(40), x = new double[40], shared = new double[40];
        double[] b = Array.ConvertAll(Times(matrix, truth), ax => Math.Pow(ax.Magnitude, areAmplitudes ? 1 : 2));
        Problem problem = areAmplitudes ? new ComplexAmplitudes(matrix, b) : new ComplexIntensities(matrix, b);

        SolveResult result = problem.Search(x, cancellationToken: Token);
        problem.Search(shared, new() { Threads = 3 }, Token);

        Assert.Equal((SolveStatus.Converged, 1), (result.Status, result.Starts));
        Assert.All(problem.Terms[0].Residuals(x), residual => Assert.InRange(residual, -1e-8, 1e-8));
        Assert.Equal(x, shared);
        Assert.Equal(0, Allocation.OfRepeated(() => problem.Solve(shared, cancellationToken: Token)));
    }

    [Fact]
    public void AFitOfMagnitudesLeavesZero()
    {
        var random = new Random(7);
        ComplexMatrix matrix = Matrix(random, 60, 4);
        ComplexAmplitudes problem = new(matrix, Array.ConvertAll(Times(matrix, random.Uniform(8)), Complex.Abs));

        double atZero = problem.Objective(new double[8]);

        Assert.InRange(problem.Solve(new double[8], cancellationToken: Token).Objective, 0, atZero / 4);
    }

    [Fact]
    public void ThePublishedMethodDescends()
    {
        var random = new Random(6);
        ComplexMatrix matrix = Matrix(random, 60, 4);
        double[] truth = random.Uniform(8), x = Plain.Add(truth, 0.2, random.Uniform(8));
        ComplexAmplitudes problem =
            new(matrix, Array.ConvertAll(Times(matrix, truth), Complex.Abs)) { Schedule = new PowerSchedule() };

        Assert.InRange(problem.Solve(x, cancellationToken: Token).Objective, 0, 1e-6);
    }

    [Fact]
    public void BadDataAreRefused()
    {
        ComplexMatrix matrix = Matrix(new(1), 2, 1);
        ComplexRegression<L1> problem = new(matrix, [1, 2], new());

        Expect.Refused("y", () => new ComplexRegression<L1>(matrix, [1, 2, 3], new()), "3 entries, but 2");
        Expect.Refused("y", () => new ComplexRegression<L1>(matrix, [1, new(0, double.NaN)], new()), "y[1] is NaN");
        Expect.Refused("y", () => problem.SetData(matrix, [5, new(0, double.NaN)]), "y[1] is NaN");
        Expect.Refused("matrix", () => problem.SetData(Matrix(new(1), 3, 1), [1, 2]), "6×2", "4×2");
        Expect.Refused("matrix", () => new ComplexAmplitudes(new DenseMatrix(3, 1, [1, 2, 3]), [1]), "ComplexOperator");
        Assert.Equal(3, problem.Objective(new double[2]));
    }

    private static Complex[] Numbers(Random random, int count) =>
        [.. MemoryMarshal.Cast<double, Complex>(random.Uniform(2 * count))];

    private static ComplexMatrix Matrix(Random random, int rows, int columns) =>
        new(rows, columns, Numbers(random, rows * columns));

    private static Complex[] Times(LinearOperator map, double[] x)
    {
        double[] parts = new double[map.Rows];
        map.Apply(x, parts);
        return [.. MemoryMarshal.Cast<double, Complex>(parts)];
    }
}
