using System.CommandLine;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>The options that overrule what is found from a table itself.</summary>
internal sealed class TableOptions
{
    private readonly Option<char?> separator = Make.Choice(
        "--separator",
        "What stands between cells. [default: found from the file]",
        ("comma", ','), ("semicolon", ';'), ("tab", '\t'), ("bar", '|'), ("space", RecordReader.Blanks));

    private readonly Option<char?> decimalMark = Make.Choice(
        "--decimal", "The decimal mark; the other groups thousands. [default: found from the file]", ("point", '.'),
        ("comma", ','));

    private readonly Option<string?> encoding = Make.Text(
        "--encoding", "NAME", "The text encoding. [default: Unicode, else windows-1252]");

    private readonly Option<string?> sheet =
        Make.Text("--sheet", "NAME", "The sheet of a workbook, by name or number. [default: the first]");

    private readonly Option<int?> skip =
        Make.Whole("--skip", "N", "Pass over the first N lines.", least: 0, most: 1_000_000);
    private readonly Option<bool> header = Make.Flag("--header", "The first row holds the column names.");
    private readonly Option<bool> noHeader = Make.Flag("--no-header", "The first row is data.");

    public Option[] All => [sheet, separator, decimalMark, encoding, skip, header, noHeader];

    public ReadOptions Read(ParseResult arguments) => new()
    {
        Sheet = arguments.GetValue(sheet),
        Separator = arguments.GetValue(separator),
        DecimalMark = arguments.GetValue(decimalMark),
        Encoding = arguments.GetValue(encoding) is { } name ? TextEncodings.Named(name) : null,
        SkipLines = arguments.GetValue(skip) ?? 0,
        HasHeader = (arguments.GetValue(header), arguments.GetValue(noHeader)) switch
        {
            (true, true) => throw new InputException("Give --header or --no-header, not both."),
            (false, false) => null,
            (var has, _) => has,
        },
    };
}
