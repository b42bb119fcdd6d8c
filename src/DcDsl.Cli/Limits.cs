namespace DcDsl.Cli;

/// <summary>The largest inputs that the tool takes. docs/command-line.md states the same numbers.</summary>
internal static class Limits
{
    /// <summary>Rows times used columns of a table, or entries of a LIBSVM file.</summary>
    public const int Cells = 200_000_000;

    public const int Columns = 1_000_000;

    public const int LineLength = 16_000_000;

    public const int LibSvmIndex = 60_000_000;

    public const int ModelBytes = 1_000_000_000;

    public const int Pixels = 64_000_000;

    public const int ImageBytes = 1_000_000_000;

    /// <summary>What a compressed file expands to: room for the most cells, at 25 characters each.</summary>
    public const long UnpackedBytes = 5_000_000_000;

    /// <summary>What the parts of a workbook that are held in memory expand to.</summary>
    public const int WorkbookTextBytes = 250_000_000;

    /// <summary>What one column of a Parquet row group expands to.</summary>
    public const int ParquetColumnBytes = 2_000_000_000;
}
