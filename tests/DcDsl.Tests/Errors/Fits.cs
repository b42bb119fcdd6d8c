using DcDsl.Tests.Adaptive;

namespace DcDsl.Tests.Errors;

/// <summary>Solves, estimates, and works covariances out the slow and obvious way.</summary>
internal static class Fits
{
    public static Uncertainty At(Problem problem, double[] x, UncertaintyOptions? options = null) =>
        problem.EstimateUncertainty(x, options, TestContext.Current.CancellationToken);

    public static double[] Answer(Problem problem, double[]? start = null, bool search = false)
    {
        double[] x = start is null ? new double[problem.Unknowns] : [.. start];
        Simulation.Converge(problem, x, search);
        return x;
    }

    public static Uncertainty Of(Problem problem, UncertaintyOptions? options = null) =>
        At(problem, Answer(problem), options);

    /// <summary>Every coefficient and the intercept are 1, and the noise is standard normal.</summary>
    public static (double[][] Rows, double[] Y) Plane(this Simulation simulation, int rows, int columns)
    {
        double[][] a = simulation.Rows(rows, columns);
        return (a, [.. a.Select(row => row.Sum() + 1 + simulation.Normal())]);
    }

    public static double[][] WithOnes(double[][] rows) => [.. rows.Select(row => row.Append(1).ToArray())];

    /// <summary>Σ weight·row·rowᵀ.</summary>
    public static double[][] Gram(double[][] rows, Func<int, double> weight) =>
        Square(rows[0].Length, (j, k) => rows.Select((row, i) => weight(i) * row[j] * row[k]).Sum());

    public static double[][] Square(int size, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, size).Select(j => Simulation.Fill(size, k => entry(j, k)))];

    public static double[][] Product(double[][] a, double[][] b) =>
        Square(a.Length, (j, k) => a[j].Select((entry, m) => entry * b[m][k]).Sum());

    /// <summary>By Gauss–Jordan elimination, for a positive definite matrix.</summary>
    public static double[][] Inverse(double[][] matrix)
    {
        double[][] a = matrix;
        for (int p = 0; p < a.Length; p++)
        {
            a = Square(a.Length, (j, k) => (j == p, k == p) switch
            {
                (true, true) => 1 / a[p][p],
                (true, false) => a[p][k] / a[p][p],
                (false, true) => -a[j][p] / a[p][p],
                _ => a[j][k] - (a[j][p] * a[p][k] / a[p][p]),
            });
        }

        return a;
    }

    public static void AssertCovariance(double[][] expected, Uncertainty actual, double tolerance)
    {
        for (int j = 0; j < expected.Length; j++)
        {
            for (int k = 0; k < expected.Length; k++)
            {
                double size = Math.Sqrt(expected[j][j] * expected[k][k]);
                Assert.Equal(expected[j][k], actual.Covariance[j, k], tolerance * size);
            }
        }
    }

    public static void AssertRatios(double[] expected, double[] actual, double tolerance)
    {
        Assert.Equal(expected.Length, actual.Length);
        Assert.All(actual.Zip(expected, (a, e) => a / e), ratio => Assert.InRange(ratio, 1 - tolerance, 1 + tolerance));
    }

    /// <summary>The reasons are these, and every number is missing just where there is one.</summary>
    public static void AssertReasons(Uncertainty actual, params NoErrorReason[] expected)
    {
        Assert.Equal(expected, actual.Reasons);
        bool[] missing = [.. expected.Select(reason => reason != NoErrorReason.None)];
        Assert.Equal(missing, actual.StandardErrors.Select(double.IsNaN));
        Assert.Equal(missing, actual.Intervals().Select(interval => double.IsNaN(interval.Lower)));
        Assert.Equal(
            missing.SelectMany(row => missing.Select(column => row || column)),
            actual.Covariance.Cast<double>().Select(double.IsNaN));
    }

    public static void AssertAll(NoErrorReason reason, Uncertainty actual) =>
        AssertReasons(actual, [.. actual.Reasons.Select(_ => reason)]);
}
