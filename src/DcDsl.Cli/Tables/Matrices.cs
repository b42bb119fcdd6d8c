namespace DcDsl.Cli.Tables;

/// <summary>Makes a matrix of the rows that were read.</summary>
internal static class Matrices
{
    /// <summary>Moves values, given row by row, into a matrix.</summary>
    public static DenseMatrix ToMatrix(this BlockList<double> values, int rows, int columns) =>
        DenseMatrix.FromRowBlocks(rows, columns, values.Drain());
}
