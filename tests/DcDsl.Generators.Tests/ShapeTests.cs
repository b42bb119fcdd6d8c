using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>Legal code of the kinds that trip source generators. All of it must build without a warning.</summary>
public class ShapeTests
{
    private const string Body = "{ [LinearMap, L1] static double Fit(double ax, double y) => ax * ax / 3 - y; }";

    private const string Both = $"[DcProblem] public partial class P {Body} {Samples.Penalty}";

    private static readonly Dictionary<string, string> Shapes = new()
    {
        ["global namespace"] = Both,
        ["file-scoped namespace"] = "namespace A.B; " + Both,
        ["in a class"] = $"public static partial class O {{ {Both} }}",
        ["in a struct"] = $"public readonly ref partial struct O {{ {Both} }}",
        ["in an interface"] = $"public partial interface I<T> {{ {Both} }}",
        ["in records"] = $"public partial record O(int X) {{ public partial record struct I {{ {Both} }} }}",
        ["in a generic type"] = $"partial class O<TV, Formula, GradientLoop> where TV : class {{ {Both} }}",
        ["one name twice"] = $"namespace A {{ {Both} }} namespace B {{ {Both} }}",
        ["two arities"] = $"[DcProblem] partial class P {Body} [DcProblem] partial class P<T> {Body}",
        ["two cases"] = $"[DcProblem] partial class Abc {Body} [DcProblem] partial class ABC {Body}",
        ["other alphabets"] =
            $"namespace Größe {{ [DcProblem] partial class 問題 {Body.Replace("Fit", "İyi").Replace("ax", "α")} }}",
        ["keywords"] = """
            namespace @namespace.@int
            {
                [DcProblem] public partial class @class<@struct>
                {
                    [LinearMap, Penalty(nameof(@struct))] static double @event(double @in, double @out) => @in * @out;
                    [IdentityMap, L1] static double Double(double @this, double @base, double var) =>
                        @this - @base * var;
                }
            }
            """,
        ["names of locals"] = """
            [DcProblem] public partial class P
            {
                [LinearMap(Intercept = true), L1]
                static double Step(
                    double step, double i, double sum, double matrix, double TV, double z, double intercept) =>
                    Math.Exp(step * i) * sum / matrix - TV * z * intercept;
                [CurveMap(Parameters = 2), L1]
                static double Value(ReadOnlySpan<double> sweep, double p0, double c0, double v0, double d0, double s0,
                    double jacobian0, double Formula, double CS, double _, double nameof) =>
                    Math.Exp(sweep[0] * sweep[1] * p0) * c0 * v0 * d0 * s0 * jacobian0 * Formula * CS * _ * nameof;
            }
            """,
        ["names of members"] = """
            [DcProblem, IdentityMap, L1] public partial class P
            {
                [IdentityMap, L1] static double Term(double x) => x;
                [IdentityMap, L1] static double Formula(double x) => x * x;
                [IdentityMap, L1] static double Run(double x) => x * x;
                [IdentityMap, L1] static double Fit(double x) => x;
                [IdentityMap, L1] static double Fit(double x, double y) => x - y;
                [IdentityMap, L1] static double FitKernel(double x) => x;
                [IdentityMap, L1] static double FitTerm(double x) => x;
                [IdentityMap, L1] static double Kernel(double x) => x;
                [IdentityMap, L1] static double CanStep(double x, double SetData) => x * SetData;
                [IdentityMap, L1] static double Backtrack(double x) => x;
                public int SetData => 1;
            }
            [DcProblem] partial class Q { [IdentityMap, L1] static double Penalty(double x) => x; }
            [DcProblem, AffineMap, L1] partial class R { public void SetData(LinearOperator a, double[] b) { } }
            namespace N { [DcProblem, AffineMap, L1] partial class Penalty; }
            namespace N { [DcProblem, AffineMap, L1] partial class Term; }
            """,
        ["names of library types"] = $$"""
            namespace N
            {
                class System; class Vector; class Problem; class Column; class LinearOperator; class DcDsl; class TV;
                class CS; class Dc; class Jit; class MethodImplAttribute; class Backtracking;
                class Term<T>; class LaneMath;
                static class Math { public static double Min(double a, double b) => a - b; }
                {{Both}}
            }
            """,
        ["names of the aliases"] = $"class CS; class Dc; namespace Jit {{ class C; }} {Both}",
        ["sealed, abstract and stated bases"] = $"""
            [DcProblem] public sealed partial class P : Problem, ICloneable {Body}
            partial class P {'{'} object ICloneable.Clone() => this; {'}'}
            [DcProblem] public abstract partial class Q {Body}
            """,
        ["own constructor"] = """
            [DcProblem(PrivateConstructor = true), IdentityMap, L1] public partial class P { public P() : this(3) { } }
            """,
        ["schedules"] = """
            class Slow : SmoothingSchedule { public override double Smoothing(int iteration, double largest) => 0.1; }
            [DcProblem, AffineMap, L1, Schedule<Slow>] partial class P;
            [DcProblem, AffineMap, L1, AdaptiveSchedule(Step = StepKind.Newton)] partial class Q;
            [DcProblem, AffineMap, L1, PowerSchedule(Alpha = 2, InitialSmoothing = 3)]
            [Backtracking(InitialStep = 2, Shrink = 0.5, SufficientDecrease = 0.1)] partial class R;
            """,
        ["every argument of every penalty"] = string.Concat(
            new[]
            {
                "L1(", "Mcp(Beta = 2,", "Scad(A = 3,", "CappedL1(Beta = 2,", "TrimmedL1(K = 1,", "Hinge(",
                "CappedHinge(Beta = 2,", "LargestL1(K = 2,", "SortedL1(Weights = [2, 1],", "Squared(",
                "GroupNorm(Size = 2, Strided = true,", "Huber(Delta = 2,", "Logistic(", "Sum(",
            }.Select((start, i) => $"[DcProblem, GridMap, {start} Lambda = 2)] partial class P{i};")),
        ["stated constraints"] = """
            [DcProblem, AffineMap] partial class P<T> where T : struct, IScalarPenalty<T>;
            partial class O<T> where T : unmanaged, IPenalty<T>
            { [DcProblem, AffineMap, Penalty(nameof(T))] partial class P; }
            [DcProblem, AffineMap, Penalty(nameof(TF)), Penalty(nameof(TG), Subtract = true)]
            partial class Q<TF, TG, TOther>;
            """,
        ["penalties less visible than the problem"] = $$"""
            {{Samples.Penalty.Replace("public readonly", "internal readonly")}}
            [DcProblem, AffineMap, Penalty<Pinball>] public partial class P;
            [DcProblem] public partial class Q
            {
                {{Samples.Penalty.Replace("public readonly", "private readonly")}}
                [IdentityMap, Penalty<Pinball>(0.5f)] static double Fit(double x) => x;
            }
            """,
        ["generic and mutable penalty"] = """
            [DcPenalty] public partial struct S<TV> : ISmoothPenalty<S<TV>> where TV : System.Numerics.INumber<TV>
            {
                public TV Factor;
                double HoistConstants => double.CreateChecked(Factor);
                public double Value(double z) => z * HoistConstants * double.CreateChecked(TV.One + Factor);
                public double Derivative(double z) => HoistConstants > 0 ? z : throw new InvalidOperationException();
            }
            """,
        ["text that could leave a comment"] =
            "[DcProblem] partial class P { [IdentityMap, L1] static double F(double x) => "
            + "x /* \n */ * (@\"a\n\u2028</summary>\" == \"\" ? 1 : 2) // \n ; }",
    };

    public static TheoryData<string> Names => [.. Shapes.Keys];

    [Theory, MemberData(nameof(Names))]
    public void BuildsWithoutWarnings(string shape) => Assert.NotEmpty(Build.Of(Shapes[shape]).AssertClean().Generated);

    [Fact]
    public void ClassMayBeSplitOverFiles() => Assert.Single(new Build(Build.Input(
    [
        "[DcDsl.DcProblem] partial class P;",
        "using DcDsl; using M = System.Math;"
            + "partial class P { [LinearMap, L1] static double F(double x) => M.Exp(G(x)); }",
        "partial class P { private static partial double G(double x);"
            + "private static partial double G(double x) => -x; }",
    ])).AssertClean().Generated);

    [Theory, InlineData(NullableContextOptions.Enable, true), InlineData(NullableContextOptions.Disable, false)]
    public void CompilerOptionsDoNotMatter(NullableContextOptions nullable, bool overflowChecks)
    {
        var options = Build.Library.WithNullableContextOptions(nullable).WithOverflowChecks(overflowChecks);
        Build build = new(Build.Input([Build.Usings + Samples.Everything], options));
        Type decay = build.AssertClean().Load().GetType("Decay")!;
        var problem = (Problem)Activator.CreateInstance(decay, new double[9], new double[9])!;
        Assert.Equal(4.5, problem.Objective([1.0, 1.0]), 1e-12);
    }

    [Theory, InlineData("de-DE"), InlineData("tr-TR"), InlineData("sv-SE")]
    public void CultureDoesNotChangeTheOutput(string culture)
    {
        string source = Samples.Everything
            + "[DcProblem, Backtracking(InitialStep = 1.5)] partial class P<TItem> "
            + "{ [IdentityMap] static double Inner(double i, double item) => -1.5e-7 * i * item; }";
        string[] expected = Generate();
        CultureInfo before = CultureInfo.CurrentCulture;
        try
        {
            CultureInfo.CurrentCulture = new(culture);
            Assert.NotEqual("1.5", 1.5.ToString(CultureInfo.CurrentCulture));
            Assert.Equal(expected, Generate());
        }
        finally
        {
            CultureInfo.CurrentCulture = before;
        }

        string[] Generate() => [.. Build.Of(source).AssertClean().Generated.Select(tree => tree.FilePath + tree)];
    }

    [Fact]
    public void AssembliesMayShareTheirInternals()
    {
        const string Friend = "[assembly: System.Runtime.CompilerServices.InternalsVisibleTo(\"User\")]";
        string internals = Samples.Everything.Replace("public partial", "partial");
        Build first = new(Build.Input([Friend, $"{Build.Usings} namespace A; {internals}"]).WithAssemblyName("First"));
        string user = "[DcProblem, AffineMap, Penalty<A.Pinball>(0.5)] partial class P;";
        Compilation second = Build.Input([$"{Build.Usings} namespace B; {internals} {user}"]);
        second = second.AddReferences(first.AssertClean().Output.ToMetadataReference());

        Assert.Equal(5, new Build(second).AssertClean().Generated.Length);
    }
}
