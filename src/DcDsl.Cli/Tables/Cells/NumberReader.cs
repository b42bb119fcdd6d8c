namespace DcDsl.Cli.Tables;

/// <summary>
/// Reads the numbers of one column, all with the same decimal mark. A cell such as <c>1,234</c> is read only where
/// something else shows what its mark means.
/// </summary>
internal sealed class NumberReader : CellReader
{
    /// <summary>The <see cref="BareMark"/> until a cell has shown the decimal mark.</summary>
    public const char NoMark = '\0';

    /// <summary>The <see cref="BareMark"/> where every cell needs a closer look.</summary>
    public const char NeverBare = '*';

    private readonly char usualMark;
    private readonly bool hasGroups;
    private readonly bool holdsTruths;
    private bool? holdsPercentages;
    private char currency;
    private char? mark;

    /// <param name="sample">The first cells of the column.</param>
    /// <param name="statedMark">The decimal mark that the user gave.</param>
    /// <param name="fileMark">The decimal mark on which the file's columns agree.</param>
    /// <param name="usualMark">The decimal mark that goes with the file's separator.</param>
    public NumberReader(IReadOnlyList<string> sample, char? statedMark, char? fileMark, char usualMark)
    {
        this.usualMark = usualMark;
        mark = statedMark ?? MarkShownBy(sample) ?? fileMark;
        hasGroups = statedMark is not null || (mark is { } known && sample.Any(cell => ShowsGroups(cell, known)));
        holdsTruths = sample.All(cell => NumberSyntax.IsMissing(cell) || Amounts.Truth(cell) is not null);
    }

    /// <summary>The decimal mark with which a <see cref="BareNumber"/> means what it would mean here.</summary>
    public char BareMark => holdsPercentages == false ? mark ?? NoMark : NeverBare;

    /// <summary>The decimal mark of most of the cells that can be read in one way only.</summary>
    public static char? MarkShownBy(IEnumerable<string> cells)
    {
        int lead = 0;
        char? first = null;
        foreach (string cell in cells)
        {
            char? shown = MarkShownBy(cell);
            first ??= shown;
            lead += shown switch { '.' => 1, ',' => -1, _ => 0 };
        }

        return lead switch { > 0 => '.', < 0 => ',', _ => first };
    }

    public override string? Read(ReadOnlySpan<char> cell, out double value)
    {
        if (holdsTruths && Amounts.Truth(cell) is { } truth)
        {
            value = truth;
            return null;
        }

        char symbol = '\0';
        bool isPlain = NumberSyntax.TryParsePlain(cell, out value) && (mark == '.' || !cell.Contains('.'));
        return (isPlain ? null : ReadWithMarks(Amounts.Strip(cell, out symbol), out value))
            ?? (double.IsFinite(value) ? ApplySymbol(symbol, ref value) : "is too large for a double");
    }

    private static char? MarkShownBy(ReadOnlySpan<char> cell)
    {
        cell = Amounts.Strip(cell, out _);
        if (!cell.ContainsAny('.', ','))
        {
            return null;
        }

        bool withPoint = NumberSyntax.TryParse(cell, '.', out _, out _);
        return withPoint == NumberSyntax.TryParse(cell, ',', out _, out _) ? null : withPoint ? '.' : ',';
    }

    private static char Other(char mark) => mark == '.' ? ',' : '.';

    private static bool ShowsGroups(string cell, char mark) => cell.Contains(Other(mark)) && MarkShownBy(cell) == mark;

    // A 5 among percentages may mean 5% or 500%. Only 0 is the same either way.
    private string? ApplySymbol(char symbol, ref double value)
    {
        bool isPercentage = symbol == Amounts.Percent;
        if ((value != 0 || isPercentage) && (holdsPercentages ??= isPercentage) != isPercentage)
        {
            return isPercentage ? "has a %, but the cells above it have none" : "has no %, but the cells above it have";
        }

        if (isPercentage)
        {
            value = Amounts.Hundredth(value);
        }
        else if (symbol != '\0' && (currency = currency == '\0' ? symbol : currency) != symbol)
        {
            return $"is in another currency than the {currency} above it";
        }

        return null;
    }

    private string? ReadWithMarks(ReadOnlySpan<char> cell, out double value)
    {
        mark ??= MarkShownBy(cell);
        char reading = mark ?? usualMark;
        if (!NumberSyntax.TryParse(cell, reading, out value, out bool isGrouped))
        {
            return !NumberSyntax.IsNumber(cell) ? "is not a number"
                : reading == '.' ? "has a decimal comma, but the decimal mark here is a point"
                : "has a decimal point, but the decimal mark here is a comma";
        }

        bool hasOtherReading = isGrouped && !hasGroups
            && NumberSyntax.TryParse(cell, Other(reading), out double other, out _) && other != value;
        return hasOtherReading
            ? "is ambiguous: it may have decimals or thousands. Pass --decimal point or --decimal comma"
            : null;
    }
}
