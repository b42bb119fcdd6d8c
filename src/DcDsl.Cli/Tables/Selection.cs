namespace DcDsl.Cli.Tables;

/// <summary>Columns to read, what their cells may hold, and afterwards their values row by row.</summary>
internal sealed class Selection(params IReadOnlyList<Column> columns)
{
    public IReadOnlyList<Column> Columns => columns;

    /// <summary>Whether a missing value is read as NaN, rather than refused.</summary>
    public bool AllowsGaps { get; init; }

    public bool RefusesNegatives { get; init; }

    /// <summary>If set, the cells are class labels, and are read as its codes.</summary>
    public ClassLabels? Labels { get; init; }

    /// <summary>What an error adds, after a space, if the column turns out to hold words.</summary>
    public string HintForText { get; init; } = "";

    public BlockList<double> Values { get; } = new();

    /// <summary>Adds the value of a cell, and returns null or what is wrong with it.</summary>
    public string? Add(ReadOnlySpan<char> cell, NumberReader numbers)
    {
        string? fault = Labels is null ? numbers.Read(cell, out double value) : Labels.Read(cell, out value);
        if (fault is not null && NumberSyntax.IsMissing(cell))
        {
            (fault, value) = (AllowsGaps ? null : "is a missing value", double.NaN);
        }

        Values.Add(value);
        return fault ?? (RefusesNegatives && value < 0 ? "is negative, and a weight must be 0 or more" : null);
    }
}
