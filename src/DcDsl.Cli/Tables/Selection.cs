namespace DcDsl.Cli.Tables;

/// <summary>Columns to read, what their cells may hold, and afterwards their values row by row.</summary>
internal sealed class Selection(params IReadOnlyList<Column> columns)
{
    public const string Missing = "is a missing value";

    public IReadOnlyList<Column> Columns => columns;

    /// <summary>Whether a missing value is read as NaN, rather than refused.</summary>
    public bool AllowsGaps { get; init; }

    /// <summary>If set, what the cells are, which cannot be negative: "a weight".</summary>
    public string? NonNegative { get; init; }

    /// <summary>The columns, by index, whose cells are words, and are read as codes.</summary>
    public Dictionary<int, Categories> Categories { get; init; } = [];

    /// <summary>What an error adds, after a space, about a missing value.</summary>
    public string HintForGap { get; init; } = "";

    /// <summary>If set, the cells are class labels, and are read as its codes.</summary>
    public ClassLabels? Labels { get; init; }

    /// <summary>What an error adds, after a space, if the column turns out to hold words.</summary>
    public string HintForText { get; init; } = "";

    public BlockList<double> Values { get; } = new();

    /// <summary>Adds the value of a cell, and returns null or what is wrong with it.</summary>
    public string? Add(ReadOnlySpan<char> cell, NumberReader numbers, int column = 0)
    {
        string? fault = Labels is not null ? Labels.Read(cell, out double value)
            : Categories.TryGetValue(column, out Categories? words) ? words.Read(cell, out value)
            : numbers.Read(cell, out value);
        if (fault is not null && NumberSyntax.IsMissing(cell))
        {
            (fault, value) = (AllowsGaps ? null : Missing, double.NaN);
        }

        Values.Add(value);
        return fault
            ?? (NonNegative is not null && value < 0 ? $"is negative, and {NonNegative} must be 0 or more" : null);
    }
}
