namespace DcDsl.Cli.Tables;

/// <summary>A sparse matrix as a table. A fit that takes a sparse matrix can have its columns as one.</summary>
internal sealed class SparseTable(string name, SparseMatrix matrix)
    : ArrayTable(name, matrix.Rows, matrix.Columns, (row, column) => matrix[row, column])
{
    public SparseMatrix Matrix => matrix;
}
