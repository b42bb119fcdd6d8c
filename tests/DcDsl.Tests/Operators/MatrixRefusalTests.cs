using System.Numerics.Tensors;

namespace DcDsl.Tests;

public class MatrixRefusalTests
{
    private const double NaN = double.NaN;

    [Fact]
    public void DenseSourcesAreChecked()
    {
        Expect.Refused("rows", () => new DenseMatrix(0, 2, Array.Empty<double>()));
        Expect.Refused("rowMajorValues", () => new DenseMatrix(2, 2, new double[3]), "3 entries", "2×2");
        Expect.Refused("rowMajorValues", () => new DenseMatrix(65_536, 65_536, Array.Empty<double>()));
        Expect.Refused("rowMajorValues", () => new DenseMatrix(1, 1, (double[])null!));
        Expect.Refused("rowMajorValues", () => new DenseMatrix(2, 2, [0, 0, NaN, 0]), "row 1, column 0");
        Expect.Refused("values", () => DenseMatrix.FromColumnMajor(2, 2, [0, 0, NaN, 0]), "row 0, column 1");
        Expect.Refused("values", () => new DenseMatrix(new[,] { { 0, double.PositiveInfinity } }), "row 0, column 1");
        Expect.Refused("rows", () => new DenseMatrix(new double[][] { [1, 2], [3] }), "rows[1]");
        Expect.Refused("values", () => new DenseMatrix(Tensor.Create(new double[4], [4])), "rank 1");
    }

    [Fact]
    public void SparseSourcesAreChecked()
    {
        Expect.Refused("rowIndices", () => SparseMatrix.FromTriplets(2, 2, [0, 2], [0, 0], [1, 1]), "rowIndices[1]");
        Expect.Refused("columnIndices", () => SparseMatrix.FromTriplets(2, 2, [0], [-1], [1]), "columnIndices[0]");
        Expect.Refused("columnIndices", () => SparseMatrix.FromTriplets(2, 2, [0], [], [1]));
        Expect.Refused("values", () => SparseMatrix.FromTriplets(2, 2, [0, 1], [0, 0], [1, NaN]), "values[1]");
        Expect.Refused("values", () => SparseMatrix.FromTriplets(1, 1, [0, 0], [0, 0], [1e308, 1e308]), "sum");
        Expect.Refused("rowStarts", () => SparseMatrix.FromCompressedRows(2, 2, [0, 1], [0], [1]));
        Expect.Refused("rowStarts", () => SparseMatrix.FromCompressedRows(2, 2, [0, 1, 0], [0], [1]), "rowStarts[2]");
        Expect.Refused("rowStarts", () => SparseMatrix.FromCompressedRows(1, 2, [1, 1], [0], [1]), "rowStarts[0]");
        Expect.Refused("columnStarts", () => SparseMatrix.FromCompressedColumns(2, 1, [0, 2], [0], [1]));
        Expect.Refused("rowIndices", () => SparseMatrix.FromCompressedColumns(2, 1, [0, 1], [2], [1]));
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void OperationsAreChecked(bool sparse)
    {
        double[][] table = [[1, 2], [3, 4]];
        Matrix matrix = sparse ? Plain.Sparse(table) : new DenseMatrix(table);
        double[] two = new double[2];

        Expect.Refused("row", () => matrix[2, 0]);
        Expect.Refused("column", () => matrix[0, -1]);
        Expect.Refused("x", () => matrix.Apply([1], two));
        Expect.Refused("result", () => matrix.ApplyTranspose(two, new double[3]));
        Expect.Refused("result", () => matrix.Apply(two, two), "overlap");
        Expect.Refused("destination", () => matrix.CopyColumn(0, new double[1]));
        Expect.Refused("rows", () => matrix.SelectRows([0, 2]), "rows[1]");
        Expect.Refused("rows", () => matrix.SelectRows([]));
        Expect.Refused("columns", () => matrix.SelectColumns([]));
        Expect.Refused("factors", () => matrix.ScaleColumns([1, NaN]), "factors[1]");
        Expect.Refused("rowWeights", () => matrix.ColumnMoments([0, 0], two, new double[2]), "all zero");
        Assert.ThrowsAny<ArgumentException>(() => matrix.ScaleColumns([1, 1e308]));
    }

    [Fact]
    public void RefusedEntriesLeaveTheOldOnes()
    {
        var matrix = new DenseMatrix(1, 2, [1, 2]);

        Expect.Refused("rowMajorValues", () => matrix.CopyFrom([5, NaN]));

        Assert.Equal(1, matrix[0, 0]);
    }
}
