namespace DcDsl.Tests.Blocks;

internal record struct Point(double X, double Y)
{
    public static Point operator -(Point a, Point b) => new(a.X - b.X, a.Y - b.Y);
}

internal record struct Level(double Value);

internal record struct Half(double Value);

internal record struct Vector(double X, double Y, double Z)
{
    public static Vector operator +(Vector a, Vector b) => new(a.X + b.X, a.Y + b.Y, a.Z + b.Z);

    public static Vector operator *(double s, Vector a) => new(s * a.X, s * a.Y, s * a.Z);

    public readonly Vector Cross(Vector b) => new((Y * b.Z) - (Z * b.Y), (Z * b.X) - (X * b.Z), (X * b.Y) - (Y * b.X));
}

[UnitSphere]
internal record struct Turn(double W, Vector Axis)
{
    public readonly Vector Apply(Vector v) => v + (2 * Axis.Cross(Axis.Cross(v) + (W * v)));
}

internal record struct Motion(Vector Shift, Turn Turn);

[UnitSphere]
internal record struct Normal(double X, double Y, double Z);

[DcProblem]
internal sealed partial class Survey<T>
{
    [BlockMap]
    private static (double, double) Leg(Point from, Point to, double dx, double dy) =>
        (to.X - from.X - dx, to.Y - from.Y - dy);
}

/// <summary>Two types of block, a scalar, and a formula that is not affine.</summary>
[DcProblem]
internal sealed partial class Gauges<T>
{
    [BlockMap]
    private static Vector Reading(double y, Level gain, in Point place, [Scalar] double shift) =>
        new((gain.Value * place.X) - y, Math.Sin(place.Y) + shift, 1 - place.X);
}

[DcProblem]
internal sealed partial class Similarity<T>
{
    [CurveMap(Parameters = 4)]
    private static Point Match(ReadOnlySpan<double> p, double x, double y, double u, double v) =>
        new Point((p[0] * x) - (p[1] * y) + p[2], (p[1] * x) + (p[0] * y) + p[3]) - new Point(u, v);
}

[DcProblem]
internal sealed partial class Pairs<T>
{
    [LinearMap(Intercept = true)]
    private static (double, double) Fit(double ax, double y, double w) => (ax - y, (0.5 * ax) - w);
}

[DcProblem]
internal sealed partial class Steps<T>
{
    [DifferenceMap(Order = 1)]
    private static (double, double) Rise(double d, double y) => (d - y, y > 0 ? 0.1 * d * d : 0.3);
}

[DcProblem]
internal sealed partial class Registration<T>
{
    [CurveMap]
    private static Vector Match(Motion m, double x, double y, double z, double u, double v, double w) =>
        m.Turn.Apply(new(x, y, z)) + m.Shift + new Vector(-u, -v, -w);
}

[DcProblem]
internal sealed partial class Normals
{
    [BlockMap, Squared]
    private static double Height(Normal n, double x, double y, double z) => (n.X * x) + (n.Y * y) + (n.Z * z);
}

[DcProblem]
internal sealed partial class Enzyme<T>
{
    [BlockMap]
    private static double Fit(Level top, Half half, double conc, double rate) =>
        (top.Value * conc / (half.Value + conc)) - rate;
}

/// <summary>Points drawn to their targets, with a limit on the distance of each pair.</summary>
[DcProblem]
internal sealed partial class Tethers<TRope>
{
    [BlockMap, Squared]
    private static Point Pull(Point point, double x, double y) => point - new Point(x, y);

    [BlockMap, Penalty(nameof(TRope))]
    private static Point Rope(Point a, Point b) => a - b;
}

/// <summary>Blocks beside a term on x itself.</summary>
[DcProblem]
internal sealed partial class SparseLevels
{
    [BlockMap, Squared]
    private static double Fit(Level level, double y) => level.Value - y;

    [IdentityMap, L1(Lambda = 2)]
    private static double Size(double x) => x;
}

[DcProblem]
internal sealed partial class Projective<T>
{
    [CurveMap(Parameters = 8)]
    private static (double, double) Match(ReadOnlySpan<double> h, double x, double y, double u, double v)
    {
        double w = (h[6] * x) + (h[7] * y) + 1;
        return ((((h[0] * x) + (h[1] * y) + h[2]) / w) - u, (((h[3] * x) + (h[4] * y) + h[5]) / w) - v);
    }
}
