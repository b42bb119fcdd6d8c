namespace DcDsl.NonconvexSuite;

[DcProblem, AffineMap(Intercept = true), Penalty(nameof(TLoss))]
internal sealed partial class Table<TLoss>;

/// <summary>A table that is hard for a robust fit, for <c>Search</c> from zeros.</summary>
internal sealed class RegressionCase : Case
{
    private readonly double[][] _rows;
    private readonly double[] _y;

    public RegressionCase(int seed)
        : base(seed, Flat.Losses)
    {
        string kind = Draw.OneOf("shifted", "leverage", "cluster", "dummies");
        int columns = Draw.Has("many columns", 0.4) ? Draw.Whole(30, 60) : Draw.Whole(2, 15);
        int count = Draw.Has("tall", 0.1) ? Draw.Whole(2000, 5000) : 40 + (columns * Draw.Whole(5, 10));
        _rows = [.. Enumerable.Range(0, count).Select(_ => Draw.Normals(columns))];
        Planted = Draw.Normals(columns + 1);
        int[] bad = Draw.Some((int)(count * Draw.Between(0.05, 0.3)), count);
        double[] centre = Draw.Normals(columns);
        double far = Draw.Size(2, 30) / Math.Sqrt(columns), shift = Draw.Size(2, 30);
        foreach (int i in kind is "leverage" or "cluster" ? bad : [])
        {
            double spread = kind == "cluster" ? 0.01 : 1;
            _rows[i] = [.. _rows[i].Zip(centre, (own, middle) => (spread * own) + (far * middle))];
        }

        if (Draw.Has("correlated", 0.3))
        {
            _rows = Array.ConvertAll(_rows, row => Array.ConvertAll(row, entry => entry + row[0]));
        }

        for (int j = 0; kind == "dummies" && j < (columns + 1) / 2; j++)
        {
            int[] members = Draw.Some(Draw.Whole(3, 8), count);
            Array.ForEach(_rows, row => row[j] = 0);
            Array.ForEach(members, i => _rows[i][j] = 1);
            Planted[j] *= 5;
        }

        _y = Array.ConvertAll(Draw.Times(_rows, Planted), value => value + Planted[^1]);
        int[] wild = Draw.Has("and wild rows", 0.3) ? [.. Draw.Some(count / 20, count).Except(bad)] : [];
        Spoil(
            _y,
            0.1,
            [.. bad, .. wild],
            i => kind == "dummies" || wild.Contains(i) ? Draw.Sign() * Draw.Size(2, 30) : shift);
        Draw.Traits.Add($"{columns} columns, {far * Math.Sqrt(columns):F0} away, shift {shift:F0}");
    }

    public override Answer Solve<TPenalty>(TPenalty penalty) =>
        Answer.Of(new Table<TPenalty>(Draw.Matrix(_rows), _y, penalty), new double[Planted.Length], searches: true);

    protected override double[] Residuals(double[] x) =>
        [.. Draw.Times(_rows, x).Zip(_y, (own, given) => own + x[^1] - given)];
}
