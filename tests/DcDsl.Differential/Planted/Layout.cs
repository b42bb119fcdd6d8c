using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Planted;

/// <summary>
/// The matrices of a degenerate sparse program: equations whose right side is 0, rows whose terms all vanish, redundant
/// rows and free directions. Every number has few binary digits, so that sums and products are exact.
/// </summary>
internal sealed class Layout
{
    /// <summary>Most entries of a row are this near each other, as in a plan over time.</summary>
    private const int Window = 25;

    private readonly Draw _draw;
    private readonly bool _hasUnits;

    // The column that each one is the negative of, or −1. Such a pair is a free direction.
    private readonly int[] _mirrors;

    public Layout(Draw draw, int unknowns)
    {
        (_draw, _hasUnits) = (draw, draw.Chance(0.4));
        Goal = draw.ByShare((Goal.Linear, 3), (Goal.Quadratic, 3), (Goal.Absolute, 1), (Goal.Distance, 2));
        double zeros = draw.Of(0.3, 0.6, 0.8), mirrored = draw.Of(0, 0.05);
        Spread = draw.Of(0, 2, 4);
        Units = [.. Enumerable.Range(0, unknowns).Select(_ => Unit())];
        Point = [.. Units.Select((_, j) =>
            j > 0 && draw.Chance(zeros) ? 0 : Math.ScaleB(1, draw.Between(-1, 3 + (2 * Spread))))];
        _mirrors = [.. Units.Select((_, j) => j % 2 == 1 && draw.Chance(2 * mirrored) ? j - 1 : -1)];
        Fit = Rows(Goal == Goal.Linear ? 1 : draw.Of(0.1, 0.3, 1), redundant: 0);
        Equations = Rows(draw.Of(0.1, 0.3, 0.6), draw.Of(0, 0.1));
        Ceilings = Rows(draw.Of(0.1, 0.3, 0.8), draw.Of(0, 0.1));
    }

    public Goal Goal { get; }

    /// <summary>By how many powers of 2 the multipliers vary either way. The unknowns vary as much.</summary>
    public int Spread { get; }

    /// <summary>The typical size of each unknown.</summary>
    public double[] Units { get; }

    /// <summary>The point, in those units, at which many rows are 0.</summary>
    public double[] Point { get; }

    public RowMatrix Fit { get; }

    public RowMatrix Equations { get; }

    public RowMatrix Ceilings { get; }

    public override string ToString() =>
        $"{Goal}{(_hasUnits ? " units" : "")} spread {Spread}, "
        + $"{Units.Length} unknowns, {Equations.Rows}+{Ceilings.Rows} rows";

    private double Unit() => _hasUnits ? Math.ScaleB(1, _draw.Between(-5, 5)) : 1;

    private RowMatrix Rows(double share, double redundant)
    {
        List<double[]> rows = [];
        while (rows.Count < share * Units.Length)
        {
            bool repeats = rows.Count > 1 && _draw.Chance(redundant);
            rows.Add(repeats ? [.. Earlier().Zip(Earlier(), (a, b) => a + b)] : Row());
        }

        return RowMatrix.From(Units.Length, rows.Select(row =>
        {
            double unit = Unit();
            return row.Select((value, j) => (j, unit * (_mirrors[j] < 0 ? value : -row[_mirrors[j]]) / Units[j]));
        }));

        double[] Earlier() => rows[_draw.Between(0, rows.Count - 1)];
    }

    private double[] Row()
    {
        double[] row = new double[Units.Length];
        (int first, bool vanishes, bool balances) = (Any(), _draw.Chance(0.2), _draw.Chance(0.5));
        for (int entries = _draw.Between(2, 7); entries > 0; entries--)
        {
            int j = _draw.Chance(0.05) ? Any() : (first + _draw.Between(0, Window)) % row.Length;
            double size = _draw.Chance(0.6) ? 1 : _draw.Between(1, 64) / 16.0;
            row[j] = _mirrors[j] >= 0 || (vanishes && Point[j] != 0) ? 0 : _draw.Of(-size, size);
        }

        int last = Enumerable.Range(0, row.Length).LastOrDefault(j => row[j] * Point[j] != 0, -1);
        if (balances && last >= 0)
        {
            row[last] -= row.Zip(Point, (a, x) => a * x).Sum() / Point[last];
        }

        return row;
    }

    private int Any() => _draw.Between(0, Units.Length - 1);
}
