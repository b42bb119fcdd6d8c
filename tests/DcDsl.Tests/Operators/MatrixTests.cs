using System.Numerics.Tensors;

namespace DcDsl.Tests;

[EveryWidth]
public class MatrixTests
{
    public static TheoryData<bool> Sparse => [true, false];

    [Fact]
    public void EverySourceGivesTheSameMatrix()
    {
        double[][] expected = [[1, 0, 2], [0, 0, 3]];
        var copied = new DenseMatrix(2, 3, Draw.Repeat(9, 6));
        copied.CopyFrom([1, 0, 2, 0, 0, 3]);
        Matrix[] matrices =
        [
            copied,
            DenseMatrix.FromRowBlocks(2, 3, [new([1, 0, 2]), new([]), new([0, 0, 3])]),
            new DenseMatrix(2, 3, new double[] { 1, 0, 2, 0, 0, 3 }),
            new DenseMatrix(new double[,] { { 1, 0, 2 }, { 0, 0, 3 } }),
            new DenseMatrix(expected),
            new DenseMatrix(Tensor.Create(new double[] { 1, 0, 2, 0, 0, 3 }, [2, 3])),
            new DenseMatrix(Tensor.Transpose(Tensor.Create(new double[] { 1, 0, 0, 0, 2, 3 }, [3, 2]))),
            DenseMatrix.FromColumnMajor(2, 3, new double[] { 1, 0, 0, 0, 2, 3 }),
            SparseMatrix.FromTriplets(2, 3, [1, 0, 0, 1], [2, 2, 0, 2], [4, 2, 1, -1]),
            SparseMatrix.FromCompressedRows(2, 3, [0, 2, 3], [2, 0, 2], [2, 1, 3]),
            SparseMatrix.FromCompressedColumns(2, 3, [0, 1, 1, 3], [0, 1, 0, 77], [1, 3, 2, double.NaN]),
        ];

        Assert.All(matrices, matrix => Assert.Equal(expected, Entries(matrix)));
    }

    [Theory, MemberData(nameof(Sparse))]
    public void ProductsAgreeAndStayInsideTheirSpans(bool sparse)
    {
        var random = new Random(1);
        (int Rows, int Columns)[] shapes =
        [
            .. Draw.Lengths.SelectMany(rows => new[] { 1, 2, 3, 4, 5, 9 }.Select(columns => (rows, columns))),
            (4_099, 35), (16_391, 6), (3, 1_001),
        ];
        foreach ((int rows, int columns) in shapes)
        {
            double[][] table = random.Table(rows, columns, 0.6);
            Matrix matrix = Make(table, sparse);
            double[] x = random.Weights(columns), y = random.Uniform(rows);
            double[] image = Draw.Repeat(7, rows + 2), product = Draw.Repeat(7, columns + 2);

            matrix.Apply(x, image.AsSpan(1, rows));
            matrix.ApplyTranspose(y, product.AsSpan(1, columns));

            Expect.Close([7, .. Plain.Apply(table, x), 7], image);
            Expect.Close([7, .. Plain.Apply(Plain.Transpose(table), y), 7], product);
        }
    }

    [Theory, MemberData(nameof(Sparse))]
    public void PartsAreSelectedAndScaled(bool sparse)
    {
        double[][] table = new Random(2).Table(11, 3, 0.6);
        Matrix matrix = Make(table, sparse);
        double[] column = Draw.Repeat(7, 11);

        matrix.CopyColumn(2, column);

        Assert.Equal(table.Select(row => row[2]), column);
        Assert.Equal([table[10], table[0], table[10]], Entries(matrix.SelectRows([10, 0, 10])));
        Assert.Equal(table.Select(row => new[] { row[2], row[0] }), Entries(matrix.SelectColumns([2, 0])));
        Assert.Equal(table.Select(row => Plain.Multiply(row, [2, 0, -1])), Entries(matrix.ScaleColumns([2, 0, -1])));
    }

    [Theory, MemberData(nameof(Sparse))]
    public void MomentsAreWeightedAndExactForAConstant(bool sparse)
    {
        var random = new Random(3);
        double[][] columns = [random.Table(1, 19, 0.5)[0], random.Uniform(19, 1e6, 1e6 + 1), Draw.Repeat(0.1, 19)];
        Matrix matrix = Make(Plain.Transpose(columns), sparse);
        double[] means = new double[3], variances = new double[3];
        foreach (double[] given in new[] { random.Weights(19), [] })
        {
            double[] w = given.Length > 0 ? Plain.Scale(1 / given.Sum(), given) : Draw.Repeat(1.0 / 19, 19);

            matrix.ColumnMoments(given, means, variances);

            Expect.Close(Plain.Apply(columns, w), means);
            double[][] squares = [.. columns.Zip(means, (a, mean) => a.Select(t => Math.Pow(t - mean, 2)).ToArray())];
            Expect.Close(Plain.Apply(squares, w), variances);
            Assert.Equal(0, variances[2]);
        }
    }

    private static Matrix Make(double[][] table, bool sparse) => sparse ? Plain.Sparse(table) : new DenseMatrix(table);

    private static double[][] Entries(Matrix matrix) =>
    [
        .. Enumerable.Range(0, matrix.Rows)
            .Select(i => Enumerable.Range(0, matrix.Columns).Select(j => matrix[i, j]).ToArray()),
    ];
}
