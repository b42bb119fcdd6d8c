namespace DcDsl.Generators.Tests;

public class FormulaTests
{
    private const string Helpers = """
        public const float Third = 1f / 3;
        public static double Line(double x, double slope = 2, int offset = 1) => slope * x + offset;
        public static double Ramp(double x, bool steep) { if (x < 0) return 0; return steep ? 3 * x : x; }
        public static double Last(ReadOnlySpan<double> values) => values[values.Length - 1];
        """;

    private static readonly string[] Constructs =
    [
        "p[0] * (1 / 2) + p[1] * (1.0 / 255.0) + 7 % 4 * t + Third * p[2]",
        "Line(p[0]) * Line(offset: 3, x: t) - Line(y, p[1]) + Last(p)",
        "Ramp(p[0] * t, true) + Ramp(p[1] * y, t > 0)",
        "Math.Log10(3 + p[0] * t) + Math.Log2(2 + p[1]) + Math.Log(2 + y, 3 + p[2]) + double.Exp(p[0]) * double.Pi",
        "Math.Sign(t) * p[0] + Math.Floor(3 * y) * p[1] + Math.Ceiling(t) * Math.Sign(p[2]) * -Math.Sign(y)",
        "Math.Pow(p[0] * t, 11) + Math.Pow(p[1] * y, -3) + Math.Pow(p[2], 0) + Math.Pow(t, 1) + Math.Pow(2, p[2])",
        "Math.Pow(3 + p[0] * t, 0.5) + Math.Pow(3 + p[1] * t, 2.5) + Math.Pow(3 + p[2] * t, -0.5)",
        "p[0] - (t - y) - -p[1] / (t / y) / -(p[2] * t) + Math.Sqrt(2) * Math.Exp(-1)",
        "(p[0] > 0 ^ t > 0) != (y >= 0) ? p[1] * t : !(p[2] < 0) & t != y ? p[2] : p[0] * y",
        "double.IsNaN(Math.Sqrt(t)) || double.IsNaN(Math.Log(p[0])) ? p[1] : p[2] * t",
        "Math.Atan2(p[0] * t, p[1] * y) + Math.CopySign(p[2] * t, p[0])",
        "{ double a = p[0] * t, b; b = a * a; b += y; b *= p[1]; b /= 3; b -= a; a++; t = 2; return a + b * t; }",
        "{ double v = p[0]; if (t > 0) { v *= t; if (y > 0) return v * y; v += p[1]; }"
            + " else if (y < -1) v = p[2]; return v; }",
        "{ if (t > 0) { y *= p[0]; } else { if (p[0] > 0) return p[1]; } return p[2] * y; }",
        "{ if (t > 1) return p[0]; else if (t > 0) return p[1] * t; else if (y > 0) { t = y; }"
            + " else return y; return t * p[2]; }",
        "{ double s = 0; for (int k = p.Length - 1; k >= 0; k--) s = s * t + p[k] * (k / 2 + k % 2); return s - y; }",
        "{ for (int k = 0; k < 3; k++) { if (p[k] * t > 0.5) return p[k] * y; } return p[0]; }",
        "{ const double c = 2; return Twice(p[0] * t); static double Twice(double v) => c * v; }",
        "{ double s = 0; for (int k = 1; k <= 40; k++) s += Math.Sin(p[k % 3] * t + k) * Math.Exp(y * p[0] / k);"
            + " return s; }",
    ];

    // At p = (2, 0.5, 1) and y = 1: the formula, t, and its derivatives.
    private static readonly (string Body, double T, double[] Gradient)[] Edges =
    [
        ("p[2] * Math.Pow(t, p[1])", 0, [0, 0, 0]),
        ("Math.Pow(t / p[0], p[1])", 0, [0, 0, 0]),
        ("Math.Pow(p[0] - 2 + t, p[2])", 0, [1, 0, 0]),
        ("Math.Pow(p[0] - 2 + t, y - 1)", 0, [0, 0, 0]),
        ("Math.Pow(p[0] - 2 + t, 1.5)", 0, [0, 0, 0]),
        ("Math.Pow(p[0] * t, y + 2)", -1, [-12, 0, 0]),
        ("Math.Sqrt(p[0] * t)", 0, [0, 0, 0]),
        ("Math.Sqrt(Math.Max(p[0] * t, 0))", -1, [0, 0, 0]),
        ("t > 0 ? p[0] * Math.Log(p[1] * t) : p[2]", -1, [0, 0, 1]),
        ("t == 0 ? p[0] : Math.Sin(p[0] * t) / t", 0, [1, 0, 0]),
        ("p[0] / (1 + Math.Exp(p[1] * t))", 4000, [0, 0, 0]),
        ("p[0] / Math.Pow(1 + Math.Exp(p[1] * t), 1 / p[2])", 4000, [0, 0, 0]),
        ("Math.Exp(-Math.Exp(p[1] * t))", 4000, [0, 0, 0]),
        ("Math.Exp(-p[0] / t)", 0, [0, 0, 0]),
        ("Math.Sqrt(t * t - y / 10 * (y / 10)) + p[1]", 0.1, [0, 1, 0]),
    ];

    private static readonly Lazy<Formulas> Compiled =
        new(() => new([.. Constructs, .. Edges.Select(edge => edge.Body)], Helpers));

    public static TheoryData<string> ConstructCases => [.. Constructs];

    public static TheoryData<string> EdgeCases => [.. Edges.Select(edge => edge.Body)];

    [Theory, MemberData(nameof(ConstructCases))]
    public void ConstructMeansWhatItMeansInCSharp(string body)
    {
        for (int seed = 0; seed < 8; seed++)
        {
            Compiled.Value.Check(body, new Random(seed));
        }
    }

    [Theory, MemberData(nameof(EdgeCases))]
    public void DerivativeIsFiniteWhereTheFormulaIsDifferentiable(string body)
    {
        const int Rows = 9;
        (_, double t, double[] expected) = Edges.Single(edge => edge.Body == body);
        double[] ones = [.. Enumerable.Repeat(1.0, Rows)], p = [2, 0.5, 1], sum = new double[3];
        Problem problem = Compiled.Value.Create(body, [.. Enumerable.Repeat(t, Rows)], ones);

        problem.JacobianTransposeProduct(p, ones, sum);

        Assert.All(problem.Terms[0].Residuals(p), z => Assert.Equal(Compiled.Value.MethodOf(body)(p, t, 1), z, 1e-14));
        Assert.Equal(expected, sum.Select(value => value / Rows), (a, b) => Math.Abs(a - b) < 1e-12);
    }

    [Theory]
    [InlineData("x", "Identity")]
    [InlineData("x - y", "Shifted")]
    [InlineData("Math.Exp(y) + x", "Shifted")]
    [InlineData("1 - y * x", "Affine")]
    [InlineData("y > 0 ? x : -x", "Affine")]
    [InlineData("x * x - y", "Intensity")]
    [InlineData("Math.Pow(x, 2) - 2 * y", "Intensity")]
    [InlineData("x * x - y * x", "General")]
    [InlineData("x + Math.Floor(x)", "General")]
    [InlineData("x > 0 ? x + 1 : x", "General")]
    public void ShapeIsRecognised(string formula, string shape)
    {
        Build build = Build.Of(
            $"[DcProblem] partial class P {{ [LinearMap, L1] static double F(double x, double y) => {formula}; }}");
        Assert.Contains($"FormulaShape.{shape},", build.AssertClean("DC0104").Generated.Single().ToString());
    }

    [Fact]
    public void IntensityFormulaGeneratesTheLoopsOfIntensityMap()
    {
        Build build = Build.Of("""
            [DcProblem, IntensityMap, L1] partial class A;
            [DcProblem] partial class B
            {
                [LinearMap, L1] static double Fit(double ax, double measurements) => ax * ax - measurements;
            }
            """);
        string[] loops = [.. build.Generated.Select(tree => tree.ToString().Split("CS::TermKernel")[1])];
        Assert.Equal(loops[0], loops[1]);
    }

    [Fact]
    public void CurveOfTheMostParametersIsRight()
    {
        double[] t = [.. Enumerable.Range(0, 11).Select(i => 0.37 * i)];
        double[] p = [.. Enumerable.Range(1, 64).Select(k => 1.0 / k)];
        Agreement.Check(new Harmonics(t), p, (x, row) => Harmonics.Fit(x, t[row]), scale: 10, "harmonics");
    }
}

[DcProblem]
internal sealed partial class Harmonics
{
    [CurveMap(Parameters = 64), Squared]
    public static double Fit(ReadOnlySpan<double> p, double t)
    {
        double sum = 0;
        for (int k = 0; k < p.Length; k += 2)
        {
            sum += p[k] * Math.Sin((k * t) + p[k + 1]);
        }

        return Math.Tanh(sum);
    }
}
