using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>Turns the cells that were read into a matrix, with a 0/1 column for each level but a baseline.</summary>
internal static class FeatureTable
{
    /// <summary>The matrix, and what its columns are.</summary>
    public static (Matrix Matrix, TableFeatures Names) Build(Table table, Selection features, Terminal terminal)
    {
        (int width, int rows) = (features.Columns.Count, features.Values.Count / features.Columns.Count);
        var sources = new FeatureSource[width];
        List<(int Place, int? Code)> made = [];
        foreach ((int place, Column column) in features.Columns.Index())
        {
            var words = (Categories?)features.Words.GetValueOrDefault(column.Index);
            int[]? codes = words?.Levels(Cells(place), rows, $"{table.Name}: {SafeText.Quote(column.Name)}", terminal);
            sources[place] = new FeatureSource(column, codes?.Select(code => words![code]).ToArray());
            made.AddRange(codes?.Skip(1).Select(code => (place, (int?)code)) ?? [(place, null)]);
        }

        if (made.Count == 0 || (long)made.Count * rows > table.CellLimit)
        {
            throw new InputException(made.Count == 0
                ? $"{table.Name} has no column to predict from: each holds a single category."
                : $"{table.Name} is past the limit of {table.CellLimit:N0} cells, with a column for each category.");
        }

        BlockList<double> values = features.Words.Count == 0 ? features.Values : Expand(features.Values, width, made);
        return (values.ToMatrix(rows, made.Count), new TableFeatures(sources));

        IEnumerable<double> Cells(int place) => features.Values.Blocks.SelectMany(block =>
            Enumerable.Range(0, block.Count / width).Select(row => block[(row * width) + place]));
    }

    private static BlockList<double> Expand(BlockList<double> cells, int width, List<(int Place, int? Code)> made)
    {
        var values = new BlockList<double>();
        foreach (ArraySegment<double> block in cells.Drain())
        {
            for (int start = 0; start < block.Count; start += width)
            {
                Span<double> row = values.Extend(made.Count);
                for (int column = 0; column < row.Length; column++)
                {
                    (int place, int? code) = made[column];
                    row[column] = code is null ? block[start + place] : block[start + place] == code ? 1 : 0;
                }
            }
        }

        return values;
    }
}
