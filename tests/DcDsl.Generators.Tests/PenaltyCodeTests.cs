using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>In a penalty, code that depends on z meets code that is quoted.</summary>
public class PenaltyCodeTests
{
    [Theory]
    [InlineData("return Mode switch { Side.Upper => z, Side.Both when z < 0 => -2 * z, _ => z * z };")]
    [InlineData("return Mode switch { Side.Upper => z, Side.Both => z * z, _ => throw new Exception() };")]
    [InlineData("switch (Mode) { case Side.Upper: return Missing![0] * z; default: z *= Count; break; } return z;")]
    [InlineData("var (low, high) = Limits; return z switch { < 0 => low * z, _ => high * z };")]
    [InlineData("var r = z > 0 ? Limits : (z, 2); return r.Item1 * r.Item2 + Limits.High;")]
    [InlineData("var r = (z, Count); return r.z * (r.Count / 2) + (int)(z * 70) / (Count * 7) + z % Limits.High;")]
    [InlineData("return Ramp.At(z) + (Ramp with { Slope = z }).At(2) + new Line(z).Twice;")]
    [InlineData("double s = 0; foreach (double c in new[] { z, Count, 1 }) s = s * z + c; return s;")]
    [InlineData("if (Count is > 1 and var n) return n * DcMath.Erf(z) + DcMath.Erfc(n); return z;")]
    [InlineData("if (Missing != null && z > 0) return Missing[0] * z; return z;")]
    [InlineData("if (Missing == null || z > 0) return z; return Missing[0] * z;")]
    [InlineData("double a = Count; Check(a); double G(double v) => a * v; return G(z) + G(2);")]
    public void MatchesTheScalarMethod(string body)
    {
        Type probe = Compile(body).AssertClean().Load().GetType("Probe", throwOnError: true)!;
        var problem = (Problem)Activator.CreateInstance(probe, 1)!;
        Func<double, double> scalar = probe.GetMethod("Scalar")!.CreateDelegate<Func<double, double>>();
        foreach (double z in new[] { -1.7, 0.3, 0.705, 2.1 })
        {
            Agreement.Near(scalar(z), problem.Gradient([z], 1, new double[1]), 1e-12, $"The value at {z}");
        }
    }

    [Theory]
    [InlineData("double a = 1; void Grow() => a *= 2; Grow(); return a * z;")]
    [InlineData("double[] a = [1, 2]; Array.Reverse(a); return a[0] * z;")]
    [InlineData("if (Count > 0) Bump(); return Count * z;")]
    public void CallThatChangesSomethingIsNotDroppedAsACheck(string body)
    {
        Diagnostic found = Assert.Single(Compile(body).Reported);
        Assert.Contains("no side effects", found.GetMessage(null));
    }

    [Fact]
    public void HiddenFieldIsNotBlamedOnItsBeingMutable()
    {
        Diagnostic found = Assert.Single(Compile("return Gain.Apply(z);").Reported);
        Assert.Contains("internal or public", found.GetMessage(null));
    }

    private static Build Compile(string body) => Build.Of($$"""
        static class Gain { static double s_by = 2; public static double Apply(double z) => s_by * z; }
        enum Side { Upper, Both }
        record struct Line(double Slope)
        {
            public readonly double Twice => 2 * Slope;
            public readonly double At(double t) => Slope * 3 * t;
        }
        [DcPenalty] partial struct S() : ISmoothPenalty<S>
        {
            public Side Mode = Side.Both;
            public int Count = 7;
            public double Slope = 100;
            public double[]? Missing = null;
            public (double Low, double High) Limits = (-0.5, 1.25);
            public Line Ramp = new(0.75);
            public double Value(double z) { {{body}} }
            public double Derivative(double z) => z;
            void Bump() => Count++;
            void Check(double a) { double b = a; b *= 2; ArgumentOutOfRangeException.ThrowIfNegative(b); }
        }
        [DcProblem, IdentityMap, Penalty<S>]
        partial class Probe { public static double Scalar(double z) => new S().Value(z); }
        """);
}
