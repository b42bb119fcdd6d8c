using System.Text;

namespace DcDsl.Cli.Tables;

/// <summary>What the user or the command knows about a table. Whatever is null is found from the file.</summary>
internal sealed record ReadOptions
{
    public Encoding? Encoding { get; init; }

    /// <summary>The character between cells; a space stands for any run of blanks.</summary>
    public char? Separator { get; init; }

    public char? DecimalMark { get; init; }

    public bool? HasHeader { get; init; }

    /// <summary>The sheet of a workbook, by name or number.</summary>
    public string? Sheet { get; init; }

    /// <summary>Lines to pass over before anything is read.</summary>
    public int SkipLines { get; init; }

    /// <summary>Column names that the user gave: a row that holds them all is the header.</summary>
    public IReadOnlyList<string> KnownNames { get; init; } = [];

    /// <summary>Whether one column is expected, so that a lone comma may be a decimal mark.</summary>
    public bool ExpectsOneColumn { get; init; }
}
