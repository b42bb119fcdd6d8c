using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Turns named columns into the features of a saved model.</summary>
internal static class ColumnEncoder
{
    public static DenseMatrix Encode(
        IReadOnlyList<ModelColumn> columns,
        IReadOnlyDictionary<string, double[]> numbers,
        IReadOnlyDictionary<string, string[]>? categories)
    {
        List<double[]> features = [];
        foreach (ModelColumn column in columns)
        {
            double[] values = column.Levels is null
                ? numbers.GetValueOrDefault(column.Name) ?? throw Absent(column, nameof(numbers))
                : Codes(column, categories?.GetValueOrDefault(column.Name) ?? throw Absent(column, nameof(categories)));
            Require.Length(values, features is [var first, ..] ? first.Length : values.Length, "row", column.Name);
            Require.Finite(values, column.Name);
            features.AddRange(column.Levels is null
                ? [values]
                : Enumerable.Range(1, column.Features)
                    .Select(level => Array.ConvertAll(values, code => code == level ? 1.0 : 0)));
        }

        return DenseMatrix.FromColumnMajor(
            features[0].Length, features.Count, features.SelectMany(feature => feature).ToArray());
    }

    private static double[] Codes(ModelColumn column, string[] cells)
    {
        (Dictionary<string, int> exact, Dictionary<string, int> anyCase) = ([], new(StringComparer.OrdinalIgnoreCase));
        foreach ((int code, string level) in column.Levels!.Index())
        {
            exact.Add(level, code);
            anyCase.TryAdd(level, code);
        }

        return
        [
            .. cells.Select((cell, row) =>
                cell is not null && (exact.TryGetValue(cell, out int code) || anyCase.TryGetValue(cell, out code))
                    ? code
                    : throw new ArgumentException(
                        Invariant($"{column.Name}[{row}] is '{cell}', a level that the fit has not seen."))),
        ];
    }

    private static ArgumentException Absent(ModelColumn column, string name) =>
        new($"{name} has no column '{column.Name}', which the model needs.", name);
}
