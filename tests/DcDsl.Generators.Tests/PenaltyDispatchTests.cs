using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>A lifted penalty runs the bodies that its scalar methods run, or does not compile.</summary>
public class PenaltyDispatchTests
{
    private const string Shared = """
        interface IShaped<TSelf> : ISmoothPenalty<TSelf> where TSelf : struct, IShaped<TSelf>
        {
            double Scale => 2;
            static virtual double Bend(double z) => z;
            double Shape(double z) => z * z;
            double Offset(double by = 1) => by;
            sealed double Fixed(double z) => z / 3;
            double ISmoothPenalty<TSelf>.Value(double z) =>
                Scale * Shape(z) + this.Scale * TSelf.Bend(z) + Offset() + TSelf.Bend(2) + Fixed(z) + Fixed(6);
            double ISmoothPenalty<TSelf>.Derivative(double z) => z;
        }
        interface IQuartic<TSelf> : IShaped<TSelf> where TSelf : struct, IQuartic<TSelf>
        {
            double IShaped<TSelf>.Shape(double z) => z * z * z * z;
        }
        interface IGain { static virtual double Gain() => 1; }
        struct Low : IGain { static double IGain.Gain() => 0.25; }
        struct High : IGain { public static double Gain() => 8; }
        static class Amplifier<T> where T : IGain
        {
            public static readonly double Kept = T.Gain();
            public static double Apply(double z) => T.Gain() * z + Kept;
        }
        interface ILevel { double Level => 1; }
        struct Open : ILevel { public double Level => 3; }
        struct Masked : ILevel { double ILevel.Level => 4; public double Level => 9; }
        static class Meter<T> where T : ILevel { public static double Apply(T source, double z) => source.Level * z; }
        namespace Far
        {
            static class Units { public static double Scaled(this double x) => 10 * x; }
            static class Helper { public static double Apply(double z, double by) => z * by.Scaled(); }
        }
        static class Near { public static double Scaled(this double x) => 20 * x; }
        """;

    [Theory]
    [InlineData("")]
    [InlineData("public double Shape(double z) => Math.Cosh(z);")]
    [InlineData("double IShaped<S>.Shape(double z) => Math.Cosh(z); public double Shape(double z) => 9;")]
    [InlineData("internal double Shape(double z) => 9; internal double Scale => 9;")]
    [InlineData("public static double Bend(double z) => Math.Sin(z);")]
    [InlineData("public double Scale => 5;")]
    [InlineData("double IShaped<S>.Scale => 5; public double Scale => 9;")]
    [InlineData("public double Offset(double by = 9) => 3 * by;")]
    [InlineData("public double Fixed(double z) => 9;")]
    [InlineData("public double Value(double z) => ((IShaped<S>)this).Shape(z); internal int Shape() => 9;")]
    [InlineData("public partial double Shape(double z); public partial double Shape(double z) => Math.Cosh(z);")]
    [InlineData("public double Value(double z) => Far.Helper.Apply(z, Math.Sqrt(2));")]
    public void DefaultMemberCallsTheStructsOwn(string members) => Check($"S : IShaped<S> {{ {members} }}", "S");

    [Fact]
    public void MostSpecificDefaultWins() => Check("S : IQuartic<S>;", "S");

    [Theory]
    [InlineData("T.Gain() * z")]
    [InlineData("Amplifier<Low>.Apply(z)")]
    [InlineData("Meter<Open>.Apply(new Open(), z)")]
    [InlineData("Amplifier<U>.Apply(z) + Amplifier<T>.Apply(z * z)")]
    public void HelpersTypeParameterIsNotTakenForThePenaltys(string value) => Check(
        $"S<T, U> : IShaped<S<T, U>> where T : IGain where U : IGain {{ public double Value(double z) => {value}; }}",
        "S<High, Low>");

    [Theory]
    [InlineData("T.Bend(z)", "declare one for each type")]
    [InlineData("Meter<Masked>.Apply(new Masked(), z)", "implement it as a public property")]
    public void CallThatCannotBeKeptIsRefusedWithTheCure(string shape, string cure)
    {
        Build build = Build.Of(Shared + $$"""
            [DcPenalty]
            readonly partial struct S<T> : IShaped<S<T>> where T : struct, IShaped<T>
            {
                public double Shape(double z) => {{shape}};
            }
            """);

        Diagnostic found = Assert.Single(build.Reported);
        Assert.Equal("DC0101", found.Id);
        Assert.Contains(cure, found.GetMessage(CultureInfo.InvariantCulture), StringComparison.Ordinal);
    }

    private static void Check(string declaration, string type)
    {
        Type probe = Build.Of($$"""
            {{Shared}}
            [DcPenalty] readonly partial struct {{declaration}}
            [DcProblem, IdentityMap, Penalty<{{type}}>]
            partial class Probe
            {
                public static double Scalar(double z) => ((ISmoothPenalty<{{type}}>)new {{type}}()).Value(z);
            }
            """).AssertClean().Load().GetType("Probe", throwOnError: true)!;
        var problem = (Problem)Activator.CreateInstance(probe, 1)!;
        Func<double, double> scalar = probe.GetMethod("Scalar")!.CreateDelegate<Func<double, double>>();
        foreach (double z in new[] { -1.7, 0.3, 2.1 })
        {
            Agreement.Near(scalar(z), problem.Gradient([z], 1, new double[1]), 1e-12, $"The value at {z}");
        }
    }
}
