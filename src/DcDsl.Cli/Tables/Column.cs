namespace DcDsl.Cli.Tables;

/// <summary>What the first rows of a column hold.</summary>
internal enum ColumnKind
{
    Numbers,

    /// <summary>Words, dates or row names, which are used only if asked for.</summary>
    Text,

    /// <summary>Neither a name nor values, as a trailing separator leaves.</summary>
    Blank,
}

/// <summary>A column of a table.</summary>
/// <param name="Index">Its place, from 0.</param>
/// <param name="Header">Its name in the file, or an empty string.</param>
/// <param name="Kind">What it holds.</param>
internal sealed record Column(int Index, string Header, ColumnKind Kind)
{
    /// <summary>For the 0/1 column of a category, the name of the column of words.</summary>
    public string? CategoryOf { get; init; }

    /// <summary>What output calls the column.</summary>
    public string Name => Header.Length > 0 ? Header : $"column{Index + 1}";
}
