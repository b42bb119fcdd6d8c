using DcDsl.Testing.Nist;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

public class NistTests
{
    public static TheoryData<string> Names => [.. NistData.Names];

    [Theory]
    [MemberData(nameof(Names))]
    [Trait("Simd", "EveryWidth")]
    public void BothStartsReachTheCertifiedValues(string name)
    {
        var data = NistData.Load(SharedData.PathOf("nist"), name);
        foreach (double[] x in data.Starts)
        {
            Converge(data.CreateProblem(), x);
            Assert.All(x.Zip(data.Certified), pair => Assert.Equal(1, pair.First / pair.Second, 1e-4));
        }
    }

    [Theory]
    [InlineData("Gauss1", false)]
    [InlineData("Gauss1", true)]
    [InlineData("Chwirut1", false)]
    [InlineData("Chwirut1", true)]
    [InlineData("Kirby2", false)]
    [InlineData("Kirby2", true)]
    public void ATrimmedFitIgnoresGrossOutliers(string name, bool search)
    {
        var clean = NistData.Load(SharedData.PathOf("nist"), name);
        int rows = clean.Y.Length;
        var random = new Random(rows);
        int[] outliers = [.. Enumerable.Range(0, rows).OrderBy(_ => random.Next()).Take(rows / 10).Order()];
        double[] y =
            Fill(rows, i => clean.Y[i] + (outliers.Contains(i) ? (1 + (4 * random.NextDouble())) * clean.Y.Max() : 0));
        var loss = new TrimmedL1(outliers.Length);
        Problem trimmed = name switch
        {
            "Gauss1" => new TrimmedGauss(clean.X[0], y) { Penalty = loss },
            "Chwirut1" => new TrimmedChwirut(clean.X[0], y) { Penalty = loss },
            _ => new TrimmedKirby(clean.X[0], y) { Penalty = loss },
        };
        double noise = Math.Sqrt(clean.SumOfSquares / rows);
        foreach (double[] start in clean.Starts)
        {
            double[] robust = [.. start], plain = [.. start];
            Converge(trimmed, robust, search);
            (clean with { Y = y }).CreateProblem().Solve(plain, null, TestContext.Current.CancellationToken);
            Assert.Equal(outliers, trimmed.Terms[0].IgnoredRows(robust));
            Assert.InRange(Distance(robust), 0, noise);
            Assert.InRange(Distance(plain), 5 * noise, double.MaxValue);
        }

        double Distance(double[] x) =>
            Math.Sqrt(
                Fill(rows, i => Math.Pow(clean.Residual(x, i) - clean.Residual(clean.Certified, i), 2)).Average());
    }
}
