using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>The entries of a map at its last position, to as many digits as can be afforded.</summary>
internal static class MapEntries
{
    // Half a gigabyte, for a map that has to be written out.
    private const long MostWritten = 1 << 26;

    // Exact derivatives of a custom map take one product a row, and so a time that grows as the square of the rows.
    private const int MostExactRows = 10_000;

    public static bool Fit(Term term) =>
        term.Map.Structure < Structure.Products || (long)term.Length * term.Map.Columns <= MostWritten;

    /// <summary>Whether they are not finite differences.</summary>
    public static bool AreExact(RowMap map) => map.IsLinear || map.Rows <= MostExactRows;

    public static RowMap Exact(RowMap map) =>
        map.IsLinear || !AreExact(map) ? map : ByRows(map).Bound(map.Domain, null);

    private static RowMap ByRows(RowMap map)
    {
        var matrix = new DenseMatrix(map.Rows, map.Columns);
        Column row = map.Domain.Scratch, unit = map.Domain.RowScratch.Slice(0, map.Rows);
        unit.Span.Clear();
        for (int i = 0; i < map.Rows; unit[i++] = 0)
        {
            unit[i] = 1;
            row.Span.Clear();
            map.AddTranspose(unit, row);
            for (int j = 0; j < map.Columns; j++)
            {
                matrix.Storage[j][i] = row[j];
            }
        }

        return RowMap.Linear(nameof(matrix), matrix, intercept: false);
    }
}
