using DcDsl.Models;

namespace DcDsl.NonconvexSuite;

/// <summary>Noisy intensities of a real signal, up to a fifth of them wild, for <c>Search</c> from zeros.</summary>
internal sealed class PhaseCase : Case
{
    private readonly double[][] _rows;
    private readonly double[] _intensities;

    public PhaseCase(int seed)
        : base(seed, Flat.Losses)
    {
        int unknowns = Draw.Whole(8, 40), count = unknowns * Draw.Whole(6, 10);
        _rows = [.. Enumerable.Range(0, count).Select(_ => Draw.Normals(unknowns))];
        Planted = Array.ConvertAll(Draw.Normals(unknowns), entry => entry / Math.Sqrt(unknowns));
        _intensities = Array.ConvertAll(Draw.Times(_rows, Planted), entry => entry * entry);
        Spoil(_intensities, Draw.Size(0.002, 0.05), Draw.Some(Draw.Whole(1, count / 5), count), _ => Draw.Size(1, 100));
        Draw.Traits.Add($"{unknowns} unknowns");
    }

    public override Answer Solve<TPenalty>(TPenalty penalty) => Answer.Of(
        new PhaseRetrieval<TPenalty>(Draw.Matrix(_rows), _intensities, penalty),
        new double[Planted.Length],
        searches: true);

    protected override double[] Residuals(double[] x) =>
        [.. Draw.Times(_rows, x).Zip(_intensities, (own, given) => (own * own) - given)];
}
