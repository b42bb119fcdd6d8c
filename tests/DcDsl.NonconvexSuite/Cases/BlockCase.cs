namespace DcDsl.NonconvexSuite;

internal record struct Place(double X, double Y);

[DcProblem]
internal sealed partial class Legs<TLoss>
{
    [BlockMap, Penalty(nameof(TLoss))]
    private static (double, double) Leg(Place from, Place to, double dx, double dy) =>
        (to.X - from.X - dx, to.Y - from.Y - dy);
}

[DcProblem]
internal sealed partial class Ranges<TLoss>
{
    [BlockMap, Penalty(nameof(TLoss))]
    private static double Range(Place from, Place to, double length) =>
        Math.Sqrt(((to.X - from.X) * (to.X - from.X)) + ((to.Y - from.Y) * (to.Y - from.Y))) - length;
}

/// <summary>
/// A survey of points by the offsets or the distances between them, some false, for <c>Solve</c> from a rough map.
/// </summary>
internal sealed class BlockCase : Case
{
    private readonly int[] _from, _to;
    private readonly double[] _measured, _start;
    private readonly bool _hasOffsets;

    public BlockCase(int seed)
        : base(seed, Flat.Losses)
    {
        _hasOffsets = Draw.OneOf("offsets", "distances") == "offsets";
        int points = _hasOffsets ? Draw.Whole(6, 20) : Draw.Whole(10, 16);
        Planted = [.. Enumerable.Range(0, 2 * points).Select(_ => Draw.Between(0, 10))];
        (int From, int To)[] pairs =
        [
            .. from a in Enumerable.Range(0, points)
               from b in Enumerable.Range(0, a)
               where !_hasOffsets || a - b <= 2 || Draw.Between(0, points) < 5
               select (b, a),
        ];
        (_from, _to) = ([.. pairs.Select(pair => pair.From)], [.. pairs.Select(pair => pair.To)]);
        _measured = Measure(Planted);
        int[] bad = Draw.Some(Draw.Whole(1, pairs.Length / 8), pairs.Length);
        Spoil(_measured, Draw.Size(0.005, 0.05), bad, _ => Draw.Sign() * Draw.Size(1, 5));
        double roughness = Draw.Size(0.1, 0.7);
        _start = Array.ConvertAll(Planted, entry => entry + (roughness * Draw.Normal()));
    }

    public override Answer Solve<TPenalty>(TPenalty penalty)
    {
        (int points, int rows) = (Planted.Length / 2, _from.Length);
        Problem problem = _hasOffsets
            ? new Legs<TPenalty>(points, _from, _to, _measured[..rows], _measured[rows..], penalty)
            : new Ranges<TPenalty>(points, _from, _to, _measured, penalty);
        return Answer.Of(problem, _start, searches: false);
    }

    protected override double[] Residuals(double[] x) => [.. Measure(x).Zip(_measured, (own, given) => own - given)];

    protected override double Loss(double[] z) => Penalty.Value(_hasOffsets ? Lengths(z) : z);

    private double[] Lengths(double[] z) => [.. _from.Select((_, i) => double.Hypot(z[i], z[_from.Length + i]))];

    private double[] Measure(double[] x)
    {
        double[] offsets =
            [.. Enumerable.Range(0, 2).SelectMany(k => _from.Zip(_to, (a, b) => x[(2 * b) + k] - x[(2 * a) + k]))];
        return _hasOffsets ? offsets : Lengths(offsets);
    }
}
