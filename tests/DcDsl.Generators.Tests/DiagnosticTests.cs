using System.Globalization;
using System.Reflection;
using System.Text.RegularExpressions;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>Each case gives exactly one diagnostic, at the text between « and ».</summary>
public class DiagnosticTests
{
    private const string Own = """
        struct Own(double a) : ISmoothPenalty<Own>
        { public double Value(double z) => a * z; public double Derivative(double z) => a; }
        """;

    private static readonly (string Id, string Source)[] Cases =
    [
        ("DC0001", "[DcProblem, AffineMap, L1] class «P»;"),
        ("DC0001", "class «Outer» { [DcProblem, AffineMap, L1] partial class P; }"),
        ("DC0001", "[DcProblem, AffineMap, L1] file partial class «P»;"),
        ("DC0001", "[DcPenalty] " + Own.Replace("struct Own", "struct «Own»")),
        ("DC0002", "[DcProblem, AffineMap, L1] partial struct «P»;"),
        ("DC0002", "[DcProblem, AffineMap, L1] partial record «P»;"),
        ("DC0002", "[DcProblem, AffineMap, L1] static partial class «P»;"),
        ("DC0002", "[DcProblem, AffineMap, L1] partial class «P» : Exception;"),
        ("DC0002", "[DcProblem, AffineMap, L1] partial class «P»(int n);"),
        ("DC0002", "[DcProblem, AffineMap, L1] partial class «P» { int Backtrack; }"),
        ("DC0003", "[DcProblem, L1] partial class «P»;"),
        ("DC0003", Term("[L1] static double «F»(double x) => x;")),
        ("DC0004", "[DcProblem, AffineMap] partial class «P»;"),
        ("DC0004", "[DcProblem, AffineMap] partial class «P»<T, U>;"),
        ("DC0004", Term("[IdentityMap, L1(Subtract = true)] static double «F»(double x) => x;")),
        ("DC0005", Class("AffineMap, «IntensityMap», L1")),
        ("DC0005", Class("AffineMap, L1, «Mcp»")),
        ("DC0005", Class("AffineMap, L1, Mcp(Subtract = true), «Scad(Subtract = true)»")),
        ("DC0005", Class("AffineMap, L1, PowerSchedule, «AdaptiveSchedule»")),
        ("DC0005", Term("[«IntensityMap», L1] static double F(double x) => x;")),
        ("DC0005", Class("AffineMap, «AtMost(1)», L1(Subtract = true)")),
        ("DC0006", Class("AffineMap, «Between(2, 1)»")),
        ("DC0006", Class("AffineMap, «AtLeast(double.NaN)»")),
        ("DC0006", Class("AffineMap, «Ball(0)»")),
        ("DC0006", Class("AffineMap, L1, PowerSchedule(«Alpha = 0.99»)")),
        ("DC0006", Class("AffineMap, L1, PowerSchedule(Alpha = 1, «InitialSmoothing = 0»)")),
        ("DC0006", Class("AffineMap, L1, AdaptiveSchedule(«Step = (StepKind)9»)")),
        ("DC0006", Class("AffineMap, L1, Backtracking(«Shrink = 1»)")),
        ("DC0006", Class("AffineMap, L1, Backtracking(«SufficientDecrease = 0»)")),
        ("DC0006", Class("AffineMap, L1, Backtracking(«InitialStep = double.PositiveInfinity»)")),
        ("DC0006", Class("AffineMap, L1(«Lambda = double.NaN»)")),
        ("DC0006", Class("AffineMap, Mcp(Lambda = 0, «Beta = 0»)")),
        ("DC0006", Class("AffineMap, Quantile(«Level = 1»)")),
        ("DC0006", Class("AffineMap, ElasticNet(«Ratio = 1.5»)")),
        ("DC0006", Class("AffineMap, Tukey(«Scale = 0»)")),
        ("DC0006", Class("AffineMap, Scad(«A = 2»)")),
        ("DC0006", Class("AffineMap, TrimmedL1(«K = -1»)")),
        ("DC0006", Class("AffineMap, Huber(«Delta = -1»)")),
        ("DC0006", Class("AffineMap, GroupNorm(«Size = 0»)")),
        ("DC0006", Class("AffineMap, SortedL1(«Weights = [1, 2]»)")),
        ("DC0006", Class("AffineMap, SortedL1(«Weights = [1, -1]»)")),
        ("DC0006", Class("AffineMap, SortedL1(«Weights = []»)")),
        ("DC0006", Class("AffineMap(«Weight = -1»), L1")),
        ("DC0006", Class("DifferenceMap(«Order = 17»), L1")),
        ("DC0006", Term("[CurveMap(«Parameters = 65»), L1] static double F(ReadOnlySpan<double> p, double t) => t;")),
        ("DC0006", Term("[«CurveMap», L1] static double F(ReadOnlySpan<double> p, double t) => t;")),
        ("DC0006", Term("[CurveMap(«Parameters = 3»), L1] static double F((double A, double B) p) => p.A;")),
        ("DC0007", Class("AffineMap, Mcp(Beta = 1), PowerSchedule(«InitialSmoothing = 0.51»)")),
        ("DC0007", Class("AffineMap, L1, Scad(Subtract = true), PowerSchedule(«InitialSmoothing = 1.36»)")),
        ("DC0008", Term("[IdentityMap, L1] double «F»(double x) => x;")),
        ("DC0008", Term("[IdentityMap, L1] static float «F»(double x) => 1;")),
        ("DC0008", Term("[IdentityMap, L1] static double «F»() => 1;")),
        ("DC0008", Term("[IdentityMap, L1] static double F(double x, long «n») => x;")),
        ("DC0008", Term("[CurveMap(Parameters = 1), L1] static double F(double[] «p», double t) => t;")),
        ("DC0008", Term("[CurveMap, L1] static double F((double A, int B) «p») => p.A;")),
        ("DC0008", Term("[IdentityMap, L1] static double F([Scalar] double «x») => x;")),
        ("DC0008", Term("""
            [IdentityMap, L1] static double F(double x, [Scalar] double n) => x * n;
            [IdentityMap, L1] static double G(double x, [Scalar] int «n») => x * n;
            """)),
        ("DC0009", Class("AffineMap, «Penalty(\"T\")»")),
        ("DC0009", "[DcProblem, AffineMap] partial class P<«T»> where T : class;"),
        ("DC0009", "partial class O<T> { [DcProblem, AffineMap, «Penalty(nameof(T))»] partial class P; }"),
        ("DC0010", Class("AffineMap, «Penalty<Huber>(\"wide\")»")),
        ("DC0010", Class("AffineMap, «Penalty<TrimmedL1>(1.5)»")),
        ("DC0010", Class("AffineMap, «Penalty<L1>(1, 2)»")),
        ("DC0011", Class("AffineMap, L1, CappedL1(«Subtract = true»)")),
        ("DC0011", Class("AffineMap, L1, Penalty<Difference<L1, L1>>(«Subtract = true»)")),
        ("DC0012", "[DcPenalty] partial struct «S»;"),
        ("DC0012", "[DcPenalty] partial struct «S» : ISmoothPenalty<S> { public double Value(double z) => z; }"),
        ("DC0013", Own + Class("AffineMap, «Penalty<Own>(2)»")),
        ("DC0014", "class P { [«LinearMap», L1] static double F(double x) => x; }"),
        ("DC0101", Formula("=> «Math.Round(x)»;")),
        ("DC0101", Formula("=> x * «Random.Shared.NextDouble()»;")),
        ("DC0101", Formula("=> «missing(x)»;")),
        ("DC0101", Formula("{ «Console.WriteLine(x)»; return x; }")),
        ("DC0101", Formula("{ if (y < 0) «throw new Exception();» return x; }")),
        ("DC0101", Formula("{ for (int k = 0; «k < y»; k++) x *= 2; return x; }")),
        ("DC0101", Term("[CurveMap(Parameters = 2), L1] static double F(ReadOnlySpan<double> p, double t) => «p[2]»;")),
        ("DC0101", "[DcPenalty] partial " + Own.Replace("a * z", "«Math.Round(z)» * Math.Round(a)")),
        ("DC0102", TooLarge("=> x" + string.Concat(Enumerable.Repeat(" + y", 3000)) + ";")),
        ("DC0102", TooLarge("{ for (int k = 0; k >= 0; k *= 2) { } return x; }")),
        ("DC0102", TooLarge("=> G0(x);" + string.Concat(Enumerable.Range(0, 40).Select(
            i => $"static double G{i}(double x) => G{i + 1}(x) * G{i + 1}(x + 1);"))
            + "static double G40(double x) => x;")),
        ("DC0102", Term("""
            [CurveMap(Parameters = 64), L1] static double «F»(ReadOnlySpan<double> p, double t)
            { for (int k = 0; k < 400; k++) t = Math.Sin(t * p[k % 64]); return t; }
            """)),
        ("DC0103", Formula("=> y > 0 ? «F(x, y - 1)» : x;")),
        ("DC0103", Formula("=> G(x); static double G(double x) => H(x); static double H(double x) => «G(x)»;")),
        ("DC0104", Formula("=> «Math.Abs(x)» * 2 + -y;")),
        ("DC0104", Formula("=> «x > y» ? x : 0;")),
        ("DC0104", Formula("=> «Math.Clamp(x, 0, Math.Abs(y))» - (y > 0 ? x : 0);")),
        ("DC0104", Formula("=> «x % 2» + y % 2;")),
        ("DC0104", Formula("=> «(int)x» * 3 / 2 + (int)y;")),
        ("DC0104", Formula("=> x switch { «> 0» => x, _ => y is < 1 ? 0 : 1 };")),
        ("DC0105", Term("[IdentityMap, L1] static double «F»(double x, double y) => y;")),
        ("DC0106", Term("[LinearMap, Poisson] static double «F»(double x, double y) => Math.Exp(x) - y;")),
        ("DC0106", Term("[CurveMap, Penalty<Poisson>] static double «F»((double A, double) p, double y) => p.A - y;")),
        ("DC0005", Term("[LinearMap, «Poisson»] static double F(double x, double counts) => x;")),
        ("DC0005", Term("[LinearMap, «Poisson»] static (double, double) F(double x) => (x, x);")),
    ];

    public static TheoryData<int, string> Indices => [.. Cases.Select((test, index) => (index, test.Id))];

    [Theory, MemberData(nameof(Indices))]
    public void IsReportedAtTheOffendingCode(int index, string id)
    {
        string[] parts = Cases[index].Source.Split('«', '»');
        Build build = Build.Of(string.Concat(parts));

        Diagnostic found = Assert.Single(build.Reported);
        Assert.Equal(id, found.Id);
        Assert.Equal(new(Build.Usings.Length + parts[0].Length, parts[1].Length), found.Location.SourceSpan);
        Assert.DoesNotMatch(@"\{\d\}", found.GetMessage(CultureInfo.InvariantCulture));
        Assert.Equal(found.Severity == DiagnosticSeverity.Error || id == "DC0014", build.Generated.Length == 0);
    }

    [Theory]
    [InlineData("AffineMap(Weight = 0), Mcp(Lambda = 0, Beta = 1), PowerSchedule(Alpha = 1, InitialSmoothing = 0.5)")]
    [InlineData("DifferenceMap(Order = 16), TrimmedL1(K = 0), SortedL1(Weights = [1, 1, 0], Subtract = true)")]
    public void ValuesOnTheBoundaryAreAccepted(string attributes) => Build.Of(Class(attributes)).AssertClean();

    [Fact]
    public void WarningCanBeSuppressedWhereItStands() =>
        Build.Of("#pragma warning disable DC0104\n" + Formula("=> x * Math.Abs(x);")).AssertClean();

    [Fact]
    public void EveryRuleHasATestAndAnEntry()
    {
        DiagnosticDescriptor[] rules =
        [
            .. typeof(DcGenerator).Assembly.GetType("DcDsl.Generators.Rules")!
                .GetFields(BindingFlags.Public | BindingFlags.Static)
                .Select(field => (DiagnosticDescriptor)field.GetValue(null)!),
        ];
        IEnumerable<string> headings = File.ReadLines(Path.Combine(SharedData.Repository, "docs", "diagnostics.md"))
            .Where(line => line.StartsWith("## ", StringComparison.Ordinal))
            .Select(line => line[3..]);

        Assert.Equal(rules.Select(rule => rule.Id), Cases.Select(test => test.Id).Distinct());
        Assert.Equal(rules.Select(rule => rule.Id), headings);
        Assert.All(rules, rule => Assert.Empty(rule.HelpLinkUri));
    }

    [Theory, InlineData(true), InlineData(false)]
    public void HalfTypedCodeNeverMakesTheGeneratorThrow(bool attributes)
    {
        string[] tokens = Regex.Split(attributes ? Samples.Everything : Samples.Constructs, @"(?<=\W)(?=\S)");
        for (int i = 0; i < tokens.Length; i++)
        {
            string head = string.Concat(tokens[..i]);
            foreach (string source in new[] { head, head + string.Concat(tokens[(i + 1)..]) })
            {
                Diagnostic? crash = Build.Of(source).Reported.FirstOrDefault(found => found.Id[0] == 'C');
                Assert.True(crash is null, $"{crash}\n{source}");
            }
        }
    }

    private static string Class(string attributes) => $"[DcProblem, {attributes}] partial class P;";

    private static string Term(string members) => $"[DcProblem] partial class P {{ {members} }}";

    private static string Formula(string body) => Term("[IdentityMap, L1] static double F(double x, double y) " + body);

    private static string TooLarge(string body) => Formula(body).Replace("double F(", "double «F»(");
}
