using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>One column of a table, with NaN for a gap.</summary>
/// <param name="Name">What output calls it.</param>
/// <param name="Values">The rows that were kept, in the file's order.</param>
/// <param name="Kept">Which rows of the file those are.</param>
/// <param name="RowNames">The times or names of all rows of the file.</param>
internal sealed record Series(string Name, double[] Values, KeptRows Kept, RowNames? RowNames)
{
    /// <summary>The times that the fit is to use.</summary>
    public Times? Times { get; init; }

    /// <summary>If there are none, the dates that the rows have all the same.</summary>
    public DateTime[]? Dates { get; init; }
}

/// <summary>Reads a series, and its times.</summary>
internal sealed record SeriesReader(Terminal Terminal, ReadOptions Options)
{
    public string? Column { get; init; }

    public string? Time { get; init; }

    public DateOrder? DateOrder { get; init; }

    /// <summary>Whether rows with no time are left out.</summary>
    public bool DropsMissing { get; init; }

    /// <summary>Whether it matters to the fit which way time runs.</summary>
    public bool HasDirection { get; init; }

    public Series Read(string path)
    {
        using Table table = Table.Open(Terminal, path, Options with
        {
            KnownNames = ColumnChooser.Words(Column, Time),
            ExpectsOneColumn = Column is null && Time is null,
        });
        Column? time = Time is null ? null : table.Choose.One("--time", Time);
        Column chosen = ChooseSeries(table, time);
        Column? dates =
            time ?? table.Columns.FirstOrDefault(other => other.Kind == ColumnKind.Dates && other != chosen);
        bool areNumbers = dates is not null && table.HoldsNumbers(dates);
        RowNames? cells = dates is null ? null : table.KeepText(dates);
        var series = new Selection(chosen) { Gaps = Gaps.Keep };
        var moments = new Selection(time is null ? [] : [time])
        {
            Words = time is null || areNumbers ? [] : new() { [time.Index] = new AnyText() },
            Gaps = DropsMissing ? Gaps.DropRow : Gaps.Refuse,
            HintForGap = Selection.DropHint,
        };
        table.Read(series, moments);
        var read = new Series(
            chosen.Header.Length > 0 ? chosen.Header : "value", series.Values.Take(), table.Kept,
            time is null ? table.RowNames : cells);
        if (Array.TrueForAll(read.Values, double.IsNaN))
        {
            throw new InputException($"{table.Name}: every value of {SafeText.Quote(chosen.Name)} is missing.");
        }

        if (time is null)
        {
            return cells is null ? read : read with { Dates = CheckSpacing(table, cells, areNumbers) };
        }

        Times times = areNumbers
            ? Times.OfNumbers(moments.Values.Take())
            : Times.Parse(table.Name, cells!, read.Kept, DateOrder);
        if (areNumbers && times.Dates is not null)
        {
            Terminal.Note($"{table.Name}: {SafeText.Quote(time.Name)} is read as dates: year, month and day.");
        }

        return read with { Times = times };
    }

    private Column ChooseSeries(Table table, Column? time)
    {
        string advice = time is null && table.Columns.Any(column => column.Kind == ColumnKind.Dates)
            ? "To fit by the dates, name them in --time."
            : "";

        // A column of True and False beside the numbers is not what was meant.
        Column[] numeric = Column is null ? table.NumericColumns(time, advice) : [];
        Column chosen = numeric is [var only] ? only
            : Array.FindAll(numeric, column => column.Kind == ColumnKind.Numbers) is [var numbers] ? numbers
            : table.Choose.One("--column", Column);
        return chosen != time
            ? chosen
            : throw new InputException($"{SafeText.Quote(chosen.Name)} is the series, so it cannot be --time too.");
    }

    /// <summary>Warns if dates that the fit does not use would change it. Returns them if they are certain.</summary>
    private DateTime[]? CheckSpacing(Table table, RowNames cells, bool areNumbers)
    {
        Times[] readings = areNumbers ? AsNumbers(cells, table.Rows) : Times.Readings(cells, table.Kept, DateOrder);
        Times[] even = Array.FindAll(readings, times => times.AreEven());
        string? fault = readings.Length == 0 ? "cannot all be read"
            : even.Length == 0 ? "are not evenly spaced, or not in order"
            : HasDirection && even[0].Values[^1] < even[0].Values[0] ? "run backwards"
            : null;
        if (fault is not null)
        {
            Terminal.Warn(
                $"{table.Name}: the dates in {SafeText.Quote(cells.Column.Name)} {fault}, but each row is taken as " +
                $"one step after the last. To fit by the dates, pass --time {SafeText.Shorten(cells.Column.Name)}.");
        }

        return (even.Length > 0 ? even : readings) is [var certain] ? certain.Dates : null;
    }

    private static Times[] AsNumbers(RowNames cells, int rows)
    {
        double[] numbers = [.. Enumerable.Range(0, rows).Select(row => NumberSyntax.Guess(cells[row]) ?? double.NaN)];
        return Array.TrueForAll(numbers, double.IsFinite) ? [Times.OfNumbers(numbers)] : [];
    }

    /// <summary>Finds only whether a cell is missing. Dates are read once the whole column shows their order.</summary>
    private sealed class AnyText : CellReader
    {
        public override string? Read(ReadOnlySpan<char> cell, out double value)
        {
            value = 0;
            return NumberSyntax.IsMissing(cell) ? Selection.Missing : null;
        }
    }
}
