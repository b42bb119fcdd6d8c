using System.Globalization;
using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

/// <summary>A formula runs the body that C# would run, or does not compile.</summary>
public class FormulaDispatchTests
{
    private const string Links = """
        public interface ILink { static virtual double Link(double x) => x; static virtual double Gain => 1; }
        public interface ICubic : ILink { static double ILink.Link(double x) => x * x * x; }
        public interface IStrict<T> where T : IStrict<T> { static abstract double Link(double x); }
        public interface IVariant<in T> { static virtual double Link(double x) => x; }
        public struct Plain : ILink;
        public struct Cubic : ICubic;
        public struct Explicit : ILink { static double ILink.Link(double x) => Math.Sin(x); }
        public struct Decoy : ICubic { internal static double Link(double x) => 7 * x; }
        public struct Strict : IStrict<Strict> { public static double Link(double x) => Math.Atan(x); }
        public struct Wide : IVariant<object> { public static double Link(double x) => 3 * x; }
        public class Growth : ILink { public static double Link(double x) => Math.Exp(x); }
        public class Hiding : Growth { public static new double Link(double x) => 5 * x; }
        public class Again : Growth, ILink { public static new double Link(double x) => 6 * x; }
        public partial struct Split : ILink { public static partial double Link(double x); }
        public partial struct Split { public static partial double Link(double x) => Math.Cos(x); }
        public struct Chain<A, B> : ILink where A : ILink where B : ILink
        {
            public static double Link(double x) => A.Link(B.Link(x));
        }
        public static class Via<T> where T : ILink
        {
            public static double Call(double x) => T.Link(x);
            public static double Scaled(double x) => T.Gain * x;
            public static double Local(double x) { return Inner(x); static double Inner(double v) => T.Link(v); }
            public static class Then<U> where U : ILink
            {
                public static double Both(double x) => Call(x) + Via<Chain<U, T>>.Call(x);
            }
        }
        public static class Abstract<T> where T : IStrict<T> { public static double Call(double x) => T.Link(x); }
        public static class Variant<T> where T : IVariant<string> { public static double Call(double x) => T.Link(x); }
        public static class Number<T> where T : System.Numerics.IExponentialFunctions<T>
        {
            public static T Call(T x) => T.Exp(x);
            public static T Square(T x) => x * x;
        }
        """;

    private static readonly string[] Calls =
    [
        "Via<Growth>.Call", "Via<Plain>.Call", "Via<Cubic>.Call", "Via<Explicit>.Call", "Via<Decoy>.Call",
        "Via<Hiding>.Call", "Via<Again>.Call", "Via<Split>.Call", "Via<Growth>.Local", "Abstract<Strict>.Call",
        "Via<Chain<Explicit, Chain<Cubic, Split>>>.Call", "Via<Explicit>.Then<Growth>.Both", "Number<double>.Call",
    ];

    private static readonly Lazy<Formulas> Compiled = new(() => new([.. Calls.Select(Body)], Links));

    public static TheoryData<string> Resolved => [.. Calls];

    [Theory, MemberData(nameof(Resolved))]
    public void CallThroughATypeArgumentMatchesTheScalarMethod(string call) =>
        Compiled.Value.Check(Body(call), new Random(1));

    [Theory]
    [InlineData("TLink.Link(x)", "TLink.Link(x)", "declare one for each type in place of 'TLink'")]
    [InlineData("TLink.Link(y) * x", "TLink.Link(y)", "declare one for each type in place of 'TLink'")]
    [InlineData("Via<Chain<Cubic, TLink>>.Call(x)", "B.Link(x)", "declare one for each type in place of 'TLink'")]
    [InlineData("Via<ICubic>.Call(x)", "T.Link(x)", "use a class or struct that implements 'ILink'")]
    [InlineData("Variant<Wide>.Call(x)", "T.Link(x)", "use a class or struct that implements 'IVariant<string>'")]
    [InlineData("Via<Growth>.Scaled(x)", "T.Gain", "make it a method")]
    [InlineData("Number<double>.Square(x)", "x * x", "use doubles")]
    [InlineData("((IComparable<double>)y).CompareTo(x)", "((IComparable<double>)y).CompareTo(x)", "call a static")]
    public void CallWhoseBodyIsNotKnownIsRefusedWithTheCure(string formula, string culprit, string cure)
    {
        Build build = Build.Of($$"""
            {{Links}}
            [DcProblem]
            partial class P<TLink> where TLink : ILink
            {
                [LinearMap, Squared] static double Fit(double x, double y) => {{formula}} - y;
            }
            """);

        Diagnostic found = Assert.Single(build.Reported);
        string message = found.GetMessage(CultureInfo.InvariantCulture);
        Assert.Equal("DC0101", found.Id);
        Assert.StartsWith($"'{culprit}'", message, StringComparison.Ordinal);
        Assert.Contains(cure, message, StringComparison.Ordinal);
        Assert.Empty(build.Generated);
    }

    private static string Body(string call) => $"{call}(p[0] * t) * p[1] + p[2] - y";
}
