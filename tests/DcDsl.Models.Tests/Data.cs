using System.Globalization;
using System.Numerics;
using StbImageSharp;

namespace DcDsl.Models.Tests;

/// <summary>Public and simulated data for the tests.</summary>
internal static class Data
{
    /// <summary>
    /// The first columns of a table as features, and the next as targets. By default that is the last.
    /// </summary>
    public static (DenseMatrix Features, double[] Targets) Table(string name, int? columns = null)
    {
        double[][] rows = SharedData.Rows(name);
        int count = columns ?? rows[0].Length - 1;
        return (Dense(rows.Length, count, (i, j) => rows[i][j]), [.. rows.Select(row => row[count])]);
    }

    public static (DenseMatrix Features, double[] Labels) HeartScale()
    {
        string[][] lines = [.. File.ReadLines(SharedData.PathOf("heart_scale")).Select(line => line.Trim().Split(' '))];
        double[] values = new double[lines.Length * 13];
        foreach ((int row, string[] cells) in lines.Index())
        {
            foreach (string[] pair in cells.Skip(1).Select(cell => cell.Split(':')))
            {
                values[row * 13 + (int)Number(pair[0]) - 1] = Number(pair[1]);
            }
        }

        return (new DenseMatrix(lines.Length, 13, values), [.. lines.Select(cells => Number(cells[0]))]);
    }

    /// <summary>A 512×512 grey picture, with pixels in 0..1.</summary>
    public static double[] Picture(string name) => Array.ConvertAll(
        ImageResult.FromMemory(File.ReadAllBytes(SharedData.PathOf(name)), ColorComponents.Grey).Data, p => p / 255.0);

    public static DenseMatrix Dense(int rows, int columns, Func<int, int, double> entry) =>
        new(rows, columns, [.. Enumerable.Range(0, rows * columns).Select(i => entry(i / columns, i % columns))]);

    public static SparseMatrix Sparse(DenseMatrix dense)
    {
        List<int> starts = [0], indices = [];
        List<double> values = [];
        for (int i = 0; i < dense.Rows; i++)
        {
            foreach (int j in Enumerable.Range(0, dense.Columns).Where(j => dense[i, j] != 0))
            {
                indices.Add(j);
                values.Add(dense[i, j]);
            }

            starts.Add(indices.Count);
        }

        return SparseMatrix.FromCompressedRows(
            dense.Rows, dense.Columns, starts.ToArray(), indices.ToArray(), values.ToArray());
    }

    /// <summary>
    /// Normal features, of which the first few have coefficients ±2, with an intercept of 1 and normal noise.
    /// </summary>
    public static (DenseMatrix Features, double[] Targets) Linear(
        int seed, int rows, int columns, int active, double noise)
    {
        var random = new Random(seed);
        DenseMatrix features = Dense(rows, columns, (_, _) => random.Normal());
        double[] truth = [.. Enumerable.Range(0, columns).Select(j => j >= active ? 0 : j % 2 == 0 ? 2.0 : -2.0)];
        return (features, [.. features.Times(truth).Select(value => value + 1 + noise * random.Normal())]);
    }

    public static double Normal(this Random random) =>
        Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static double[] Normals(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Normal())];

    public static Complex[] ComplexNormals(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => new Complex(random.Normal(), random.Normal()))];

    /// <summary>Some different numbers below a bound, in rising order.</summary>
    public static int[] Choose(this Random random, int count, int bound)
    {
        int[] all = [.. Enumerable.Range(0, bound)];
        random.Shuffle(all);
        return [.. all.Take(count).Order()];
    }

    public static double[] Times(this LinearOperator matrix, double[] x)
    {
        double[] result = new double[matrix.Rows];
        matrix.Apply(x, result);
        return result;
    }

    public static double[] Minus(this double[] first, double[] second) => [.. first.Zip(second, (a, b) => a - b)];

    public static double SumOfSquares(this double[] values) => values.Sum(value => value * value);

    public static double ErrorFrom(this double[] found, double[] truth) =>
        Math.Sqrt(found.Minus(truth).SumOfSquares() / truth.SumOfSquares());

    private static double Number(string text) => double.Parse(text, CultureInfo.InvariantCulture);
}
