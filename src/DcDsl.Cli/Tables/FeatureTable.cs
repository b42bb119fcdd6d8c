namespace DcDsl.Cli.Tables;

/// <summary>Turns the cells that were read into a matrix: some of the rows, and a 0/1 column for a category.</summary>
internal static class FeatureTable
{
    /// <summary>The rows in which no selection has a gap.</summary>
    public static int[] WholeRows(int rows, params double[][] cells) =>
    [
        .. Enumerable.Range(0, rows).Where(row => Array.TrueForAll(cells, values =>
            !values.AsSpan(row * (values.Length / rows), values.Length / rows).Contains(double.NaN))),
    ];

    /// <summary>The first column of a selection that has nothing but gaps.</summary>
    public static Column? EmptyColumn(Selection selection, double[] cells)
    {
        int width = selection.Columns.Count;
        return selection.Columns.Where((_, place) => IsEmpty(place)).FirstOrDefault();

        bool IsEmpty(int place) =>
            Enumerable.Range(0, cells.Length / width).All(row => double.IsNaN(cells[(row * width) + place]));
    }

    /// <summary>The matrix of the given rows, or of all, and what its columns are.</summary>
    public static (DenseMatrix Matrix, TableFeatures Names) Build(
        Table table, Selection features, double[] cells, int[]? rows, Terminal terminal)
    {
        int width = features.Columns.Count;
        if (rows is null && features.Categories.Count == 0)
        {
            return (new DenseMatrix(table.Rows, width, cells), new TableFeatures([.. features.Columns]));
        }

        rows ??= [.. Enumerable.Range(0, table.Rows)];
        List<(Column Column, int Place, double? Code)> made = [];
        foreach ((int place, Column column) in features.Columns.Index())
        {
            if (features.Categories.TryGetValue(column.Index, out Categories? categories))
            {
                double[] codes = Array.ConvertAll(rows, row => cells[(row * width) + place]);
                made.AddRange(categories.Contrasts(codes, table.Name, terminal).Select(contrast =>
                    (column with { Header = contrast.Name, CategoryOf = column.Name }, place, (double?)contrast.Code)));
            }
            else
            {
                made.Add((column, place, null));
            }
        }

        if (made.Count == 0 || (long)made.Count * rows.Length > table.CellLimit)
        {
            throw new InputException(made.Count == 0
                ? $"{table.Name} has no column to predict from: each holds a single category."
                : $"{table.Name} is past the limit of {table.CellLimit:N0} cells, with a column for each category.");
        }

        double[] values = new double[rows.Length * made.Count];
        for (int i = 0; i < values.Length; i++)
        {
            (_, int place, double? code) = made[i % made.Count];
            double cell = cells[(rows[i / made.Count] * width) + place];
            values[i] = code is null ? cell : cell == code ? 1 : 0;
        }

        return (new DenseMatrix(rows.Length, made.Count, values), new([.. made.Select(entry => entry.Column)]));
    }
}
