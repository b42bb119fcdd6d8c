using System.Globalization;

namespace DcDsl.Cli.Tables;

/// <summary>Which of the file's columns each column of a matrix is.</summary>
internal abstract record FeatureNames
{
    public abstract int Count { get; }

    public abstract string this[int column] { get; }

    /// <summary>The number by which the user knows its column of the file.</summary>
    public abstract int NumberOf(int column);

    /// <summary>For the 0/1 column of a level, the name of the column of words.</summary>
    public virtual string? CategoryOf(int column) => null;

    /// <summary>One number for each column of the file that was in play, even if the matrix lacks it.</summary>
    public virtual IEnumerable<double> InFileOrder(double[] coefficients, double absent = 0) => coefficients;
}

/// <summary>A column of a table that is predicted from, with its levels if it is read as categories.</summary>
internal sealed record FeatureSource(Column Column, IReadOnlyList<string>? Levels = null);

/// <summary>Columns of a table. One of categories gives a feature for each level but the first.</summary>
internal sealed record TableFeatures(FeatureSource[] Sources) : FeatureNames
{
    private readonly (Column Column, string? Level)[] features =
    [
        .. Sources.SelectMany(source =>
            source.Levels?.Skip(1).Select(level => (source.Column, (string?)level)) ?? [(source.Column, null)]),
    ];

    public override int Count => features.Length;

    public override string this[int column] =>
        features[column].Column.Name + (features[column].Level is { } level ? $"={level}" : "");

    public override int NumberOf(int column) => features[column].Column.Index + 1;

    public override string? CategoryOf(int column) =>
        features[column].Level is null ? null : features[column].Column.Name;
}

/// <summary>
/// Indices of a LIBSVM file. The matrix leaves out those that never occur, so a large index costs nothing.
/// </summary>
/// <param name="Indices">The index of each column of the matrix, rising.</param>
/// <param name="AreChosen">Whether the user chose them, so that no other index is in play.</param>
internal sealed record LibSvmFeatures(int[] Indices, bool AreChosen) : FeatureNames
{
    public override int Count => Indices.Length;

    public override string this[int column] => Indices[column].ToString(CultureInfo.InvariantCulture);

    public override int NumberOf(int column) => Indices[column];

    public override IEnumerable<double> InFileOrder(double[] coefficients, double absent = 0)
    {
        int index = 1;
        for (int column = 0; column < Count; index = Indices[column++] + 1)
        {
            for (; !AreChosen && index < Indices[column]; index++)
            {
                yield return absent;
            }

            yield return coefficients[column];
        }
    }

    /// <summary>The rows as a matrix of these columns. Reuses their arrays.</summary>
    public SparseMatrix Gather(LibSvmRows rows)
    {
        Dictionary<int, int> columnOf = Indices.Index().ToDictionary(pair => pair.Item, pair => pair.Index);
        (int entry, int kept) = (0, 0);
        for (int row = 1; row < rows.RowStarts.Length; row++)
        {
            for (; entry < rows.RowStarts[row]; entry++)
            {
                if (columnOf.TryGetValue(rows.Indices[entry], out int column))
                {
                    (rows.Indices[kept], rows.Values[kept]) = (column, rows.Values[entry]);
                    kept++;
                }
            }

            rows.RowStarts[row] = kept;
        }

        return SparseMatrix.FromCompressedRows(rows.Targets.Length, Count, rows.RowStarts, rows.Indices, rows.Values);
    }
}
