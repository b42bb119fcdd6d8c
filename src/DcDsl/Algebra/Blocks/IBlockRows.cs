using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>A matrix J whose rows each read a few blocks of unknowns.</summary>
internal interface IBlockRows
{
    /// <summary>For each block that a row reads, its place in x, row by row.</summary>
    int[][] Firsts { get; }

    /// <summary>
    /// Writes JᵀWJ for each row of a batch, with a line of <see cref="BlockMatrix.Batch"/> numbers for each entry. Each
    /// block gives its own upper triangle and then its products with the later ones, all row by row. Entries that are
    /// always 0 are not written.
    /// </summary>
    void WriteGram(Column weights, int start, int end, Column lines);
}
