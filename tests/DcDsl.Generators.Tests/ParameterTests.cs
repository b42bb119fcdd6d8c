using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>What a term's method may take: a struct of unknowns, int and bool columns, and scalars.</summary>
public partial class ParameterTests
{
    private static readonly double[] T = [.. Enumerable.Range(0, 41).Select(i => 0.25 * i)];
    private static readonly int[] Groups = [.. T.Select((_, i) => i % 3)];
    private static readonly bool[] Flags = [.. T.Select((_, i) => i % 4 == 1)];

    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void StructNamesTheParametersOfACurve()
    {
        double[] y = [.. T.Select(t => Spectrum.Fit(new(3, 4.5, 1.2), t, 0))], x = [2, 4, 2];
        Spectrum problem = new(T, y);

        Agreement.Check(problem, x, (p, row) => Spectrum.Fit(new(p[0], p[1], p[2]), T[row], y[row]), 10, "peak");
        Assert.Equal(SolveStatus.Converged, problem.Solve(x, null, Token).Status);
        Assert.Equal([3, 4.5, 1.2], x, (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void NestedStructsAreLaidOutAsDeclared() => Agreement.Check(
        new Doublet(T),
        [0.3, 2, 4, 2, 0.7, 1.5, 6, 3],
        (p, row) => Doublet.Fit(
            new() { Floor = p[0], Left = new(p[1], p[2], p[3]), Slope = p[4], Right = new(p[5], p[6], p[7]) }, T[row]),
        scale: 10,
        "doublet");

    [Fact]
    public void StructMayComeFromAnotherAssembly()
    {
        string code = Importing("public record struct Line(double Slope, double Offset);")
            .AssertClean().Generated.Single().ToString();

        Assert.Contains("Curve(2)", code);
        Assert.Contains("sweep.Parameter(1)", code);
        Assert.DoesNotContain("sweep.Parameter(0)", code);
    }

    [Fact]
    public void StructWhoseFieldsOverlapIsRefused() => Assert.Equal("DC0008", Assert.Single(Importing("""
        using System.Runtime.InteropServices;
        [StructLayout(LayoutKind.Explicit)] public struct Line { [FieldOffset(0)] public double Slope, Offset; }
        """).Reported).Id);

    [Fact]
    public void IntAndBoolColumnsCanBeReplacedWithoutAllocating()
    {
        Grouped problem = new(new int[T.Length], T, new bool[T.Length]);
        problem.SetData(Groups, T, new bool[T.Length]);

        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.SetData(Groups, T, Flags);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Agreement.Check(problem, [1, 2, 3, 0.4], (p, i) => Grouped.Fit(p, Groups[i], T[i], Flags[i]), 10, "groups");
    }

    [Fact]
    public void BadColumnsAreNamedAndChangeNothing()
    {
        Grouped problem = new(Groups, T, Flags);
        double[] x = [1, 2, 3, 0.4];
        double objective = problem.Objective(x);

        Assert.Throws<ArgumentNullException>("group", () => new Grouped(null!, T, Flags));
        Assert.Throws<ArgumentException>("flipped", () => new Grouped(Groups, T, [true]));
        Assert.Throws<ArgumentException>("flipped", () => problem.SetData(new int[T.Length], T, [true]));
        Assert.Throws<ArgumentNullException>("flipped", () => problem.SetData(new int[T.Length], T, null!));
        Assert.Equal(objective, problem.Objective(x));
    }

    [Fact]
    public void ScalarsAreSharedAndChangeBetweenSolves()
    {
        Tuned problem = new(y: [6, 12], gain: 1);
        double[] x = new double[2];
        Assert.Equal((1, 1, false), (problem.Gain, problem.Steps, problem.Negated));
        problem.Solve(x, null, Token);
        Assert.Equal([3.5, 6.5], x, (a, b) => Math.Abs(a - b) < 1e-7);
        (problem.Gain, problem.Steps) = (problem.Gain, problem.Steps);

        long before = GC.GetAllocatedBytesForCurrentThread();
        (problem.Gain, problem.Steps, problem.Negated) = (2, 3, true);
        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());

        // (2x + y)² + (x − 2)², since 3 / 2 is 1.
        problem.Solve(x, null, Token);
        Assert.Equal([-2, -4.4], x, (a, b) => Math.Abs(a - b) < 1e-7);
        problem.Search(x, new() { Threads = 2 }, Token);
        Assert.Equal([-2, -4.4], x, (a, b) => Math.Abs(a - b) < 1e-7);
    }

    [Fact]
    public void ScalarMustBeFinite()
    {
        Tuned problem = new(y: [1], gain: 4);

        Assert.Throws<ArgumentOutOfRangeException>("gain", () => new Tuned([1], double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>("gain", () => problem.Gain = double.PositiveInfinity);
        Assert.Equal(4, problem.Gain);
    }

    [Fact]
    public void ScalarMayHaveAnyName() => Build.Of("""
        [DcProblem] public partial class P
        {
            [LinearMap(Intercept = true), L1]
            static double Fit(double ax, [Scalar] double unknowns, [Scalar] int @int, [Scalar] bool intercept, double y,
                [Scalar] double penalty, [Scalar] double setData, [Scalar] double sweep, [Scalar] double p,
                [Scalar] double fit, [Scalar] double toString, [Scalar] double value = -1) =>
                intercept ? ax * unknowns * @int * penalty * setData * sweep * p * fit * toString * value : y;
            [CurveMap(Parameters = 1), L1] static double Other(ReadOnlySpan<double> x, [Scalar] double y) => x[0] * y;
        }
        """).AssertClean();

    private static Build Importing(string library)
    {
        using MemoryStream image = new();
        Build.Input([library]).WithAssemblyName("Shared").Emit(image, cancellationToken: Token);
        return new(Build.Input([Build.Usings + """
            [DcProblem] partial class P { [CurveMap, L1] static double F(Line p, double t) => p.Offset * t; }
            """]).AddReferences(MetadataReference.CreateFromImage(image.ToArray())));
    }

    private record struct Peak(double Height, double Centre, double Width)
    {
        public readonly double At(double t) => Height / (1 + Math.Pow((t - Centre) / Width, 2));
    }

    private struct Pair
    {
        public double Floor;

        public Peak Left { get; init; }

        public double Slope { get; set; }

        public Peak Right;
    }

    [DcProblem]
    private sealed partial class Spectrum
    {
        [CurveMap, Squared]
        public static double Fit(Peak p, double t, double y) =>
            (p.Height * Math.Exp(-Math.Pow((t - p.Centre) / p.Width, 2))) - y;
    }

    [DcProblem]
    private sealed partial class Doublet
    {
        [CurveMap, Squared]
        public static double Fit(in Pair p, double t) => p.Floor + (p.Slope * t) + p.Left.At(t) - p.Right.At(t);
    }

    [DcProblem]
    private sealed partial class Grouped
    {
        [CurveMap(Parameters = 4), Squared]
        public static double Fit(ReadOnlySpan<double> p, int group, double t, bool flipped) =>
            p[group] * Math.Sin(p[^1] * (flipped ? -t : t));
    }

    [DcProblem]
    private sealed partial class Tuned
    {
        [IdentityMap, Squared]
        private static double Fit(double x, [Scalar] double gain, double y, [Scalar] bool negated = false) =>
            (gain * x) - (negated ? -y : y);

        [IdentityMap, Squared]
        private static double Prior(double x, [Scalar] double gain, [Scalar] int steps = 1) =>
            x - (gain * Math.Max(steps / 2, 1));
    }
}
