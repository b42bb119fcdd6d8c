namespace DcDsl.Generators.Tests;

/// <summary>Complex arithmetic inside a formula, against System.Numerics and its finite differences.</summary>
public class ComplexFormulaTests
{
    private const string Helpers = """
        public record struct Wave(Complex Height, double Rate);
        public static readonly Complex Gain = new(0.5, -2);
        public static Complex Parallel(Complex a, Complex b) => 1 / (1 / a + 1 / b);
        """;

    private static readonly string[] Values =
    [
        "a + b", "a - t", "2 - a", "-a + (+b)", "a * b", "t * a * 3", "a / b", "a / t", "p[2] / a",
        "a / (t * Complex.ImaginaryOne)", "Complex.Add(a, t) * Complex.Subtract(t, b) + Complex.Negate(a)",
        "Complex.Multiply(a, b) + Complex.Divide(t, a) + Complex.Reciprocal(b)", "Complex.Conjugate(a) * b",
        "a.Magnitude + Complex.Abs(b)", "a.Phase * Complex.One + Complex.Zero", "Complex.Exp(a * b)",
        "Complex.Exp(new(0, p[0] * t))", "Complex.Log(a * b)", "Complex.Log(a, 3) + Complex.Log10(b)",
        "Complex.Sqrt(a * b)", "Complex.Sqrt(p[0] * t)", "Complex.Sqrt(new(0, p[0] * t))",
        "Complex.Sqrt(new(p[0] * t - p[0] * t, p[1] * y))", "Complex.Pow(a * b, 3)", "Complex.Pow(b, -2)",
        "Complex.Pow(new(0, t), p[0])", "Complex.Pow(a, b)", "Complex.Pow(a, 0) * b", "Complex.Sin(a * b)",
        "Complex.Cos(a * b)", "Complex.Tan(a * b)", "Complex.Sinh(a * b)", "Complex.Cosh(a * b)",
        "Complex.Tanh(a * b)", "Complex.Tanh(new(900 * t, p[0])) * a", "Complex.FromPolarCoordinates(p[0], p[1] * t)",
        "t > 0 ? a : y", "new Complex(t, y) == new Complex(t, 1) ? a : b != Gain ? b : 0", "a *= b", "a += 2",
        "new Wave(a, t) with { Rate = y } is var w ? w.Height * w.Rate : default", "Parallel(a, b) * Gain",
        "new Complex(imaginary: t, real: p[0]) * (int)(3 * y)", "1e200 * a / (1e200 * b)",
    ];

    private static readonly Formulas Compiled = new([.. Values.Select(Body)], Helpers);

    public static TheoryData<string> Cases => [.. Values];

    [Theory]
    [MemberData(nameof(Cases))]
    public void ValuesAndDerivativesAreThoseOfTheMethod(string value)
    {
        Random random = new(1);
        for (int point = 0; point < 6; point++)
        {
            Compiled.Check(Body(value), random);
        }
    }

    [Theory]
    [InlineData("a.Magnitude + Complex.Abs(b)")]
    [InlineData("a.Phase * Complex.One + Complex.Zero")]
    [InlineData("Complex.Sqrt(a * b)")]
    [InlineData("Complex.Pow(a, b)")]
    public void ZeroGivesNoNaN(string value)
    {
        double[] origin = [0, 0, 0], gradient = new double[3];
        Problem problem = Compiled.Create(Body(value), [0, 1], [0, 1]);
        Formulas.Scalar method = Compiled.MethodOf(Body(value));
        problem.Gradient(origin, 1, gradient);

        Assert.Equal([method(origin, 0, 0), method(origin, 1, 1)], problem.Terms[0].Residuals(origin));
        Assert.All(gradient, entry => Assert.False(double.IsNaN(entry)));
    }

    [Theory]
    [InlineData("[IdentityMap] static double F(double x) => Complex.Asin(x).Real;", "Tan, Tanh of Complex")]
    [InlineData("[IdentityMap] static Complex F(Complex x) => x;", "[LinearMap] of a ComplexOperator")]
    [InlineData("[LinearMap(Intercept = true)] static Complex F(Complex x) => x;", "has no intercept")]
    [InlineData("[LinearMap] static Complex F(Complex x, [Scalar] Complex c) => x;", "a double, int or bool")]
    public void WhatIsNotSupportedIsRefusedWithAdvice(string term, string advice)
    {
        var refusal =
            Assert.Single(Build.Of($"using System.Numerics; [DcProblem] partial class P {{ [L1] {term} }}").Reported);

        Assert.Contains(advice, refusal.ToString(), StringComparison.Ordinal);
    }

    private static string Body(string value) => $$"""
        {
            Complex a = new(p[0], p[1]), b = new(p[2] * t, y), z = {{value}};
            return z.Real + 0.37 * z.Imaginary;
        }
        """;
}
