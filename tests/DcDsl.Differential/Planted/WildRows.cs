using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;

namespace DcDsl.Differential.Planted;

/// <summary>What is huge in a wild row.</summary>
internal enum Wildness { Target, Feature, FeatureAndTarget, Row, Weight }

/// <summary>A regression with one wild row. Its last row is chosen so that all the slopes balance.</summary>
internal static class WildRows
{
    /// <summary>The rounding of a wild row may hide this share of the others' objective in a well-posed case.</summary>
    private const double MostHidden = 1e-7;

    public static Plant Make(Draw draw)
    {
        Wildness wildness = draw.Of(Enum.GetValues<Wildness>());
        var loss = new Cost(wildness == Wildness.Target
            ? draw.Of(Kind.L1, Kind.Huber)
            : draw.Of(Kind.Squared, Kind.L1, Kind.Huber));
        (int columns, double huge) = (draw.Between(2, 8), draw.Decade(3, 37) * (1 + (9 * draw.Uniform())));
        int rows = draw.Between(4 * columns, 200), wild = draw.Between(columns, rows - 2);
        double[] x = [.. Enumerable.Range(0, columns).Select(_ => 3 * draw.Normal())];
        double[][] a =
            [.. Enumerable.Range(0, rows).Select(_ => x.Select((_, j) => j == 1 ? 1 : draw.Normal()).ToArray())];

        // The first rows are in the kink of L1, and make its answer the only one.
        double[] z = [.. a.Select((_, i) => loss.Kind == Kind.L1 && i < columns ? 0 : draw.Normal())];
        double[] weights = [.. z.Select(_ => 1.0)];
        (z[^1], z[wild]) = (1, wildness == Wildness.Target ? draw.Of(-huge, huge) : draw.Normal() / huge);
        double[] slopes = [.. z.Select(value => Slope(loss, value, draw))];
        if (wildness != Wildness.Target && loss.Kind == Kind.L1)
        {
            (slopes[wild], z[wild]) = (z[wild], 0);
        }

        weights[wild] = wildness == Wildness.Weight ? huge : 1;
        a[wild] = [.. a[wild].Select((value, j) =>
            wildness == Wildness.Row || (j == 0 && wildness is Wildness.Feature or Wildness.FeatureAndTarget)
                ? huge * value
                : value)];
        x[0] /= wildness == Wildness.Feature ? huge : 1;
        a[^1] = [.. x.Select((_, j) => -Enumerable.Range(0, rows - 1).Sum(i => weights[i] * slopes[i] * a[i][j]))];

        var matrix = RowMatrix.From(columns, a.Select(row => row.Index()));
        double[] targets = [.. z.Select((value, i) => DoubleDouble.Residual(matrix, i, x, value))];
        Storage storage = draw.Of(Storage.Dense, Storage.Dense, Storage.Sparse, Storage.Operator);
        string description = $"wild {wildness} {huge:0e0} {loss.Kind} {storage} {rows}x{columns}";
        var made = new Plant(description, Goal.Fit, new(loss, matrix, targets, weights), x, z, slopes)
        {
            Storage = storage,
            WildRow = wild,
        };
        double hidden = weights[wild] * Objective.OfRow(loss, made.Noise(wild));
        return made with { IsWellPosed = hidden <= MostHidden * made.Scale };
    }

    private static double Slope(Cost loss, double z, Draw draw) => loss.Kind switch
    {
        Kind.Squared => z,
        Kind.Huber => Math.Clamp(z, -1, 1),
        _ => z == 0 ? draw.Uniform() - 0.5 : Math.Sign(z),
    };
}
