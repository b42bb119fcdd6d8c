using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>When each row of a series is.</summary>
/// <param name="Values">The numbers of the file, or for dates the seconds since the first.</param>
/// <param name="Dates">The dates, if that is what they are.</param>
internal sealed record Times(double[] Values, DateTime[]? Dates)
{
    /// <summary>Numbers, unless all are dates written as 20240131.</summary>
    public static Times OfNumbers(double[] numbers) =>
        Array.TrueForAll(numbers, number => DateSyntax.FromDigits(number) is not null)
            ? OfDates(Array.ConvertAll(numbers, number => DateSyntax.FromDigits(number)!.Value))
            : new Times(numbers, null);

    /// <summary>Each way in which all the cells can be read as dates: none, one, or two that differ.</summary>
    public static Times[] Readings(RowNames cells, KeptRows rows, DateOrder? stated)
    {
        DateOrder[] orders =
            stated is null && Enumerable.Range(0, rows.FileRows).Any(row => DateSyntax.MayNeedOrder(cells[row]))
                ? Enum.GetValues<DateOrder>()
                : [stated ?? DateOrder.DayFirst];
        List<DateTime[]> found = [];
        foreach (DateOrder order in orders)
        {
            DateTime[] dates =
            [
                .. Enumerable.Range(0, rows.Count).Select(row => DateSyntax.Parse(cells[rows.InFile(row)], order))
                    .TakeWhile(date => date is not null).Select(date => date!.Value),
            ];
            if (dates.Length == rows.Count && !found.Exists(other => other.SequenceEqual(dates)))
            {
                found.Add(dates);
            }
        }

        return [.. found.Select(OfDates)];
    }

    /// <summary>The one reading of the cells as dates.</summary>
    public static Times Parse(string file, RowNames cells, KeptRows rows, DateOrder? stated)
    {
        Times[] readings = Readings(cells, rows, stated);
        if (readings is [var only])
        {
            return only;
        }

        IEnumerable<int> all = Enumerable.Range(0, rows.Count).Select(rows.InFile);
        int? unread = First(cell => !DateSyntax.IsDate(cell));
        int row = unread ?? (readings.Length > 1
            ? First(cell => DateSyntax.Parse(cell, DateOrder.DayFirst) != DateSyntax.Parse(cell, DateOrder.MonthFirst))
            : First(cell => DateSyntax.Parse(cell, stated ?? DateOrder.DayFirst) is null))!.Value;
        string fault = unread is not null ? "is not a date or a number. Write a date as 2024-01-31"
            : readings.Length > 1 ? "may have the day or the month first. Pass --date-order dmy or --date-order mdy"
            : $"has its day and month the other way round than {(stated is null ? "other rows" : "--date-order says")}";
        throw new InputException(
            $"{file}, row {row + 1}, {SafeText.Quote(cells.Column.Name)}: {SafeText.Quote(cells[row])} {fault}.");

        int? First(Func<string, bool> holds) => all.Where(row => holds(cells[row])).Cast<int?>().FirstOrDefault();
    }

    /// <summary>Whether the rows, as they stand, are one step apart. Calendar months count as equal steps.</summary>
    public bool AreEven()
    {
        bool areMonthly = Dates is not null
            && (Array.TrueForAll(Dates, date => date.Day == Dates[0].Day)
                || Array.TrueForAll(Dates, date => date.Day == DateTime.DaysInMonth(date.Year, date.Month)));
        return HaveOneStep(Values)
            || (areMonthly && HaveOneStep([.. Dates!.Select(date => (12.0 * date.Year) + date.Month)]));
    }

    private static Times OfDates(DateTime[] dates) =>
        new(Array.ConvertAll(dates, date => (date - dates[0]).TotalSeconds), dates);

    // Times that were rounded to a thousandth of their step still count.
    private static bool HaveOneStep(double[] times) => times.Length < 2 || (times[1] != times[0]
        && times.Zip(times.Skip(1), (from, to) => (to - from) / (times[1] - times[0]))
            .All(r => Math.Abs(r - 1) < 1e-3));
}
