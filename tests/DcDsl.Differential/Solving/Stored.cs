using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Solving;

/// <summary>Hands a matrix to the library in one of its storages.</summary>
internal static class Stored
{
    public static LinearOperator Of(RowMatrix matrix, Storage storage) => storage switch
    {
        Storage.Dense => Dense(matrix),
        Storage.Operator => new RowOperator(matrix),
        _ => SparseMatrix.FromCompressedRows(matrix.Rows, matrix.Columns, matrix.Starts, matrix.Indices, matrix.Values),
    };

    private static DenseMatrix Dense(RowMatrix matrix)
    {
        double[] values = new double[matrix.Rows * matrix.Columns];
        for (int i = 0; i < matrix.Rows; i++)
        {
            for (int k = matrix.Starts[i]; k < matrix.Starts[i + 1]; k++)
            {
                values[(i * matrix.Columns) + matrix.Indices[k]] = matrix.Values[k];
            }
        }

        return new(matrix.Rows, matrix.Columns, values);
    }
}
