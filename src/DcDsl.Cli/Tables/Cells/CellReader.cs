namespace DcDsl.Cli.Tables;

/// <summary>Turns the cells of one column into numbers.</summary>
internal abstract class CellReader
{
    /// <summary>Reads a cell, and returns null or what is wrong with it. A missing value is wrong.</summary>
    public abstract string? Read(ReadOnlySpan<char> cell, out double value);
}
