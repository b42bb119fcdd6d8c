namespace DcDsl.Cli.Tables;

/// <summary>Which rows of a file were kept. Output numbers them as the file does.</summary>
/// <param name="FileRows">How many rows the file has.</param>
/// <param name="Dropped">The indices of those that were left out, rising.</param>
internal sealed record KeptRows(int FileRows, int[] Dropped)
{
    private readonly int[]? kept = Dropped.Length == 0
        ? null
        : [.. Enumerable.Range(0, FileRows).Where(row => Array.BinarySearch(Dropped, row) < 0)];

    public int Count => FileRows - Dropped.Length;

    /// <summary>The file's index of a row that was kept.</summary>
    public int InFile(int row) => kept?[row] ?? row;

    public int[] InFile(int[] rows) => Array.ConvertAll(rows, InFile);
}
