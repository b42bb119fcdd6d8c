using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

public class SandwichTests
{
    private readonly Simulation _simulation = new(3);

    [Fact]
    [Trait("Simd", "EveryWidth")]
    public void HuberAgreesWithTheFormula() =>
        AssertLinear(new Huber(1.345, lambda: 5), z => Math.Clamp(z, -1.345, 1.345), z => Math.Abs(z) < 1.345 ? 1 : 0);

    [Fact]
    public void NegativeCurvatureCounts() =>
        AssertLinear(new Cauchy(lambda: 2), z => z / (1 + (z * z)), z => (1 - (z * z)) / Math.Pow(1 + (z * z), 2));

    [Fact]
    public void TukeyLeavesOutItsFlatRows() => AssertLinear(
        new Tukey(scale: 3),
        z => Math.Abs(z) < 3 ? z * Math.Pow(1 - (z * z / 9), 2) : 0,
        z => Math.Abs(z) < 3 ? (1 - (z * z / 9)) * (1 - (5 * z * z / 9)) : 0);

    [Fact]
    public void ASquaredLossCanAskForIt() =>
        AssertLinear(new Squared(), z => z, _ => 1, new() { Method = UncertaintyMethod.Sandwich });

    [Fact]
    public void APlainSumTakesItsCurvatureFromTheFormula()
    {
        double[][] a = _simulation.Rows(80, 2), rows = Fits.WithOnes(a);
        double[] y = [.. a.Select(row => Math.Round(Math.Exp(1 + (0.5 * row[0]) + (0.4 * _simulation.Normal()))))];
        var problem = new SummedCounts(new DenseMatrix(a), y);
        double[] x = Fits.Answer(problem), rates = [.. Times(rows, x).Select(Math.Exp)];
        Uncertainty found = Fits.At(problem, x);
        AssertSandwich(Fits.Gram(rows, i => rates[i]), rows, i => rates[i] - y[i], 80, found, 1e-7);
        Assert.Equal(double.NaN, found.ResidualScale);
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void ACurveAddsItsSecondDerivatives(bool byHand)
    {
        (double[] t, double[] y) = DecayMap.Draw(60, noise: 0.8);
        Problem problem = byHand ? new OnMap<Huber>(new DecayMap(t), y, new()) : new OnCurve<Huber>(t, y, new());
        double[] p = Fits.Answer(problem, [5, 1, 2]), z = problem.Terms[0].Residuals(p);
        double[][] rows = [.. t.Select(at => DecayMap.Slopes(p, at))];
        double[][] hessian = Fits.Gram(rows, i => Math.Abs(z[i]) < 1 ? 1 : 0);
        for (int i = 0; i < t.Length; i++)
        {
            double mixed = Math.Clamp(z[i], -1, 1) * -t[i] * Math.Exp(-p[1] * t[i]);
            hessian[0][1] += mixed;
            hessian[1][0] += mixed;
            hessian[1][1] -= mixed * t[i] * p[0];
        }

        AssertSandwich(hessian, rows, i => Math.Clamp(z[i], -1, 1), 60, Fits.At(problem, p), 1e-7);
    }

    private static void AssertSandwich(
        double[][] hessian, double[][] rows, Func<int, double> score, int used, Uncertainty found, double tolerance)
    {
        double[][] bread = Fits.Inverse(hessian);
        double[][] meat = Fits.Gram(rows, i => score(i) * score(i) * used / (used - hessian.Length));
        Assert.Equal(UncertaintyMethod.Sandwich, found.Method);
        Fits.AssertCovariance(Fits.Product(Fits.Product(bread, meat), bread), found, tolerance);
    }

    private void AssertLinear<T>(
        T loss, Func<double, double> slope, Func<double, double> curvature, UncertaintyOptions? options = null)
        where T : struct, IPenalty<T>
    {
        (double[][] a, double[] y) = _simulation.Plane(140, 9);
        y = Fill(y.Length, i => y[i] + (i < 5 ? 20 : 0));
        double[] w = _simulation.Random.Weights(y.Length);
        var problem = new OnAffine<T>(new DenseMatrix(a), y, loss);
        problem.Term.Weight = 0.01;
        problem.Term.SetRowWeights(w);
        double[] x = Fits.Answer(problem, Draw.Repeat(1, 10)), z = problem.Term.Residuals(x);
        double[][] rows = Fits.WithOnes(a), hessian = Fits.Gram(rows, i => w[i] * curvature(z[i]));
        int used = w.Where((weight, i) => weight > 0 && slope(z[i]) != 0).Count();
        AssertSandwich(hessian, rows, i => w[i] * slope(z[i]), used, Fits.At(problem, x, options), 1e-10);
    }
}
