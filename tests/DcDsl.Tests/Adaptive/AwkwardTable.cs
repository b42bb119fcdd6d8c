using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Correlated columns with offsets, mixed units, copies, a rare level, weights or bounds.</summary>
internal sealed class AwkwardTable
{
    public AwkwardTable(int seed, int rows, int columns)
    {
        var data = new Simulation(seed);
        Random random = data.Random;
        double correlation = 1 - Math.Pow(10, -3 * random.NextDouble());
        Rows = data.Rows(rows, columns);
        foreach (double[] row in Rows)
        {
            for (int j = 1; j < columns; j++)
            {
                row[j] = (correlation * row[j - 1]) + (Math.Sqrt(1 - (correlation * correlation)) * row[j]);
            }
        }

        double[] clean = Times(Rows, Fill(columns, j => j % 4 == 0 ? data.Normal() : 0));
        double noise = Math.Pow(10, -random.Next(4));
        Y = Fill(rows, i => clean[i] + 3 + (noise * data.Normal()));
        Labels = Fill(rows, i => clean[i] + (2 * data.Normal()) > 0 ? 1 : -1);
        Action<double[], int>[] faults =
        [
            (_, _) => { },
            (row, _) => row[1] += 1e4,
            (row, _) => (row[0], row[2]) = (row[0] * 1e3, row[2] * 1e-6),
            (row, _) => row[3] = row[0],
            (row, _) => row[3] = 7,
            (row, i) => row[3] = i % (rows / 3) == 1 ? 1 : 0,
            (row, _) => Array.ForEach([0, 1, 2], j => row[j] = Math.Round(row[j])),
        ];
        for (int i = 0; i < rows; i++)
        {
            faults[seed % faults.Length](Rows[i], i);
        }

        Weights = random.Next(3) == 0 ? random.Weights(rows) : Draw.Repeat(1, rows);
        double limit = random.Next(3) == 0 ? 0.3 : double.PositiveInfinity;
        Upper = [.. Draw.Repeat(limit, columns), double.PositiveInfinity];
        Lower = Fill(columns + 1, j => j % 2 == 1 && double.IsFinite(Upper[j]) ? 0 : -Upper[j]);
    }

    public double[][] Rows { get; }

    public DenseMatrix Matrix => new(Rows);

    public double[] Y { get; }

    public double[] Labels { get; }

    public double[] Weights { get; }

    public double[] Lower { get; }

    public double[] Upper { get; }

    /// <summary>Gives a problem the weights and the bounds, and makes its loss a mean.</summary>
    public T Restrain<T>(T problem)
        where T : Problem
    {
        problem.Terms[0].Weight = 1.0 / Y.Length;
        if (Weights.Contains(0))
        {
            problem.Terms[0].SetRowWeights(Weights);
        }

        problem.SetBounds(Lower, Upper);
        return problem;
    }
}
