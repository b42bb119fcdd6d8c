using Spectre.Console;

namespace DcDsl.Cli.Output;

/// <summary>
/// Readable output. Every cell is plain text: nothing in it is taken for markup or an escape sequence.
/// </summary>
internal sealed class Screen
{
    /// <summary>The most rows of a table that are shown; the files and the JSON have all of them.</summary>
    public const int MostRows = 120;

    private const int LabelWidth = 18;

    private readonly TextWriter writer;
    private readonly bool isWatched;

    private Screen(TextWriter writer, bool isWatched) => (this.writer, this.isWatched) = (writer, isWatched);

    public static void Write(Terminal terminal, Action<Screen> fill)
    {
        using var writer = new StreamWriter(terminal.Out, leaveOpen: true);
        fill(new Screen(writer, terminal.OutIsScreen));
    }

    public void Fact(string label, string value) =>
        writer.WriteLine($"{label,-LabelWidth} {SafeText.ForTerminal(value)}");

    public void Fact(string label, double value) => Fact(label, Words.Number(value, digits: 10));

    /// <summary>
    /// A table whose first columns are text, on the left, and whose others are numbers, on the right.
    /// </summary>
    public void Table(string[] headers, IEnumerable<string[]> rows, int textColumns = 1)
    {
        var table = new Table { Border = TableBorder.Rounded };
        foreach ((int index, string header) in headers.Index())
        {
            table.AddColumn(new TableColumn(Plain(header, new Style(decoration: Decoration.Bold)))
            {
                Alignment = index < textColumns ? Justify.Left : Justify.Right,
            });
        }

        string[][] shown = [.. rows.Take(MostRows + 1)];
        foreach (string[] row in shown.Take(MostRows))
        {
            table.AddRow(row.Select(cell => Plain(cell, Style.Plain)));
        }

        CreateConsole().Write(table);
        if (shown.Length > MostRows)
        {
            writer.WriteLine($"These are the first {MostRows} rows; --out and --json give all.");
        }
    }

    private static Text Plain(string text, Style style) => new(SafeText.ForTerminal(SafeText.Shorten(text)), style);

    private IAnsiConsole CreateConsole()
    {
        IAnsiConsole console = AnsiConsole.Create(new AnsiConsoleSettings
        {
            Out = new AnsiConsoleOutput(writer),
            Ansi = isWatched ? AnsiSupport.Detect : AnsiSupport.No,
            ColorSystem = isWatched ? ColorSystemSupport.Detect : ColorSystemSupport.NoColors,
            Enrichment = new ProfileEnrichment { UseDefaultEnrichers = false },
        });
        console.Profile.Width = isWatched ? Math.Max(console.Profile.Width, 40) : 1000;
        return console;
    }
}
