using Microsoft.CodeAnalysis;

namespace DcDsl.Generators.Tests;

public class BlockTests
{
    private const string Types = """
        record struct Point(double X, double Y);
        [UnitSphere] record struct Unit(double X, double Y);
        [UnitSphere] record struct Sign(double Value);
        record struct Named(double X, string Name);
        record struct Wide(Eight A, Eight B, Eight C, Eight D, double E);
        record struct Eight(Point A, Point B, Point C, Point D);
        [System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Auto)]
        record struct Loose(Point A, double B);
        """;

    [Theory]
    [InlineData("[BlockMap, L1] static double F(double y) => y;", "struct of doubles")]
    [InlineData("[BlockMap, L1] static double F(Point p, Named q) => p.X;", "nothing but doubles")]
    [InlineData("[BlockMap, L1] static double F(ref Point p) => p.X;", "by value")]
    [InlineData("[BlockMap, L1] static double F((double, double) p) => p.Item1;", "no tuple")]
    [InlineData("[BlockMap, L1] static double F(Loose p) => p.B;", "automatic layout")]
    [InlineData("[BlockMap, L1] static double F(Wide p, Wide q) => p.E - q.E;", "at most 64")]
    [InlineData("[BlockMap, L1] static double F(Sign s) => s.Value;", "two or more")]
    [InlineData("[BlockMap, L1] static (double, int) F(Point p) => (p.X, 1);", "tuple or struct of doubles")]
    [InlineData(
        "[BlockMap, L1] static double F(Unit u) => u.X; [IdentityMap, L1] static double G(double x) => x;",
        "make it a [BlockMap]")]
    [InlineData(
        "[CurveMap, L1] static double F(Unit u) => u.X; [CurveMap, L1] static double G(Point p) => p.X;",
        "[CurveMap] of 'Unit'")]
    public void ABadSignatureGetsItsCure(string members, string cure)
    {
        Diagnostic error = Assert.Single(Build.Of($"[DcProblem] partial class P {{ {members} }} {Types}").Reported);

        Assert.Equal("DC0008", error.Id);
        Assert.Contains(cure, error.GetMessage(null), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("[BlockMap, L1] static Point F(Point blocks, Point rows, double tile, double i) => "
        + "new(blocks.X * tile, rows.Y * i);")]
    [InlineData("[BlockMap, L1] static Point F(Point @class, Point class0, double TV, int pointCount) => "
        + "new(@class.X * TV, class0.Y + pointCount);")]
    [InlineData("[BlockMap, L1] static (double, double) F(Point unread, Point p) => (p.X, 0);")]
    [InlineData("[BlockMap, L1] static double F(Point p, double y) => p.X - y; "
        + "[BlockMap, AtMost(1)] static Point G(Point p, Unit u, double y) => new(p.X * u.Y, y);")]
    [InlineData("private record struct Products(double Width); "
        + "[BlockMap, L1] static double F(Products Width, bool Pattern) => Pattern ? Width.Width : 0;")]
    [InlineData("[CurveMap, L1] static (Point, double) F(Unit u) => (new(u.X, u.X), u.Y);")]
    [InlineData("[GridMap, L1] static (double, double) F(double d) => (d, d * d);")]
    [InlineData("[DifferenceMap, L1] static (double, double) F(double d) => (d, 1);")]
    [InlineData("[CustomMap, L1] static (double, double) F(double s, double y) => (s - y, s + y);")]
    public void AwkwardNamesAndShapesCompile(string members) =>
        Build.Of($"[DcProblem] partial class P {{ {members} }} {Types}").AssertClean();
}
