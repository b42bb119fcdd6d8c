using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Blocks;

/// <summary>Errors against the scatter of fits to fresh data. Both components of a row may share their noise.</summary>
public class VectorErrorTests
{
    [Fact]
    public void ClassicalErrorsCountEveryComponent() => Check(new Squared(), null, shared: false);

    [Fact]
    public void TheSandwichKeepsARowTogether()
    {
        Check(new Squared(), UncertaintyMethod.Sandwich, shared: true);
        Check(new Huber(0.05), null, shared: true);
        Check(new Cauchy(0.4), null, shared: true);
    }

    [Fact]
    public void TheBootstrapDrawsWholeRows()
    {
        Check(new L1(), null, shared: true);
        Check(new TrimmedL1(4), null, shared: true);
    }

    private static void Check<T>(T penalty, UncertaintyMethod? method, bool shared)
        where T : struct, IPenalty<T>
    {
        double[][] fits = [.. Enumerable.Range(0, 150).Select(seed => Fit(seed).X)];
        (Problem problem, double[] x) = Fit(0);

        Uncertainty found = problem.EstimateUncertainty(x, new() { Method = method, Resamples = 100 });

        Assert.Equal(200 - problem.Terms[0].IgnoredRows(x).Length, found.RowsUsed);
        for (int j = 0; j < x.Length; j++)
        {
            double mean = fits.Average(fit => fit[j]);
            double scatter = Math.Sqrt(fits.Average(fit => Math.Pow(fit[j] - mean, 2)));
            Assert.InRange(found.StandardErrors[j] / scatter, 0.75, 1.3);
        }

        (Problem Problem, double[] X) Fit(int seed)
        {
            var random = new Random(seed);
            double[][] d = random.Table(6, 200);
            double[] u = Plain.Add(d[0], 0.3, Plain.Add(d[2], 1, d[3])), x = [1, 0, 0, 0];
            double[] v = Plain.Add(Plain.Add(d[1], 0.3, d[4]), 0.3, shared ? d[2] : d[5]);
            var fit = new Similarity<T>(d[0], d[1], u, v, penalty);
            Converge(fit, x);
            return (fit, x);
        }
    }
}
