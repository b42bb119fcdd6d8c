namespace DcDsl.Tests.Blocks;

/// <summary>Three blocks of two sizes a row, beside terms on every other kind of map.</summary>
[DcProblem]
internal sealed partial class Mixture
{
    [BlockMap, Squared]
    private static Point Triple(Point a, Vector v, Point b, double y) =>
        new((a.X * v.Z) - b.Y + Math.Sin(v.X) - y, a.Y - (v.Y * b.X));

    [LinearMap(Intercept = true), Squared]
    private static double Fit(double ax, double t) => ax - t;

    [DifferenceMap(Order = 1), Squared]
    private static double Rise(double d) => 0.1 * d;

    [IdentityMap, Squared]
    private static double Size(double x) => 0.1 * x;
}

/// <summary>Blocks with a sphere, whose held field may be any of the four.</summary>
[DcProblem]
internal sealed partial class Linkage
{
    [BlockMap, Squared]
    private static Vector Joint(Motion a, Motion b, double x, double y) =>
        a.Turn.Apply(new(x, y, 1)) + a.Shift + (-2 * (b.Turn.Apply(new(y, 1, x)) + b.Shift));
}

/// <summary>A survey that one dense row holds in place.</summary>
[DcProblem]
internal sealed partial class Centred
{
    [BlockMap, Squared]
    private static Point Leg(Point from, Point to, double dx, double dy) => to - from - new Point(dx, dy);

    [LinearMap, Squared]
    private static double Mean(double ax) => ax;
}

/// <summary>A decay for each series, which can fall so fast that no row feels its rate.</summary>
[DcProblem]
internal sealed partial class Decays
{
    [BlockMap, Squared]
    private static double Fit(Point p, double t, double y) => p.X + Math.Exp(-p.Y * t) - y;
}

/// <summary>Noisy legs along a line. Each point has one to the point before it, and two that reach further.</summary>
internal sealed record Network(int Points, int[] From, int[] To, double[] Dx, double[] Dy)
{
    public static Network Draw(int seed, int points, int reach, double wildShare = 0)
    {
        Random random = new(seed);
        int[] to = [.. Enumerable.Range(3, 3 * (points - 1)).Select(k => k / 3)];
        int[] from = [.. to.Select((end, k) => end - 1 - (k % 3 == 0 ? 0 : random.Next(Math.Min(reach, end))))];
        return new(points, from, to, [.. to.Select((end, k) => end - from[k] + Noise())], [.. to.Select(_ => Noise())]);

        double Noise() => (random.NextDouble() - 0.5) * (random.NextDouble() < wildShare ? 30 : 0.3);
    }

    public Survey<T> Under<T>(T loss, int unread = 0)
        where T : struct, IPenalty<T> => new(Points + unread, From, To, Dx, Dy, loss);
}
