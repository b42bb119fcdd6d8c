namespace DcDsl.Algebra;

/// <summary>
/// A matrix in compressed rows. Indices rise within a row, and a row may be empty. The values may change between
/// factorisations, but the pattern may not.
/// </summary>
internal sealed record SparseRows(int Columns, int[] Starts, int[] Indices, double[] Values);
