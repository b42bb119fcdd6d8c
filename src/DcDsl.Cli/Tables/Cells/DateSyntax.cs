using System.Globalization;
using System.Text.RegularExpressions;

namespace DcDsl.Cli.Tables;

/// <summary>Which of two small numbers in a date is the day.</summary>
internal enum DateOrder
{
    DayFirst,
    MonthFirst,
}

/// <summary>The ways in which people and programs write a date, a time of day, or both.</summary>
internal static partial class DateSyntax
{
    /// <summary>The day on which a time with no date is put. Its hours may run past 24.</summary>
    public static readonly DateTime NoDay = DateTime.MinValue;

    // Spreadsheets take a year of two digits to be from 1930 to 2029.
    private const int FirstShortYear = 1930;

    private static readonly string[] Months = CultureInfo.InvariantCulture.DateTimeFormat.MonthNames[..12];

    public static bool IsDate(string cell) =>
        (Parse(cell, DateOrder.DayFirst) ?? Parse(cell, DateOrder.MonthFirst)) is not null;

    /// <summary>Whether a cell begins as one whose <see cref="DateOrder"/> matters.</summary>
    public static bool MayNeedOrder(string cell) => cell is [_, '-' or '/', ..] or [_, _, '-' or '/', ..];

    /// <summary>A moment, in UTC if the cell has an offset; null if it is none in that order.</summary>
    public static DateTime? Parse(string cell, DateOrder order)
    {
        if (cell.Length > 60)
        {
            return null;
        }

        // Long series are written by programs, in forms that the framework reads faster than the patterns do.
        string? usual = cell.Length switch
        {
            10 => "yyyy-MM-dd",
            19 => cell[10] == 'T' ? "s" : "yyyy-MM-dd HH:mm:ss",
            _ => null,
        };
        if (DateTime.TryParseExact(cell, usual, CultureInfo.InvariantCulture, DateTimeStyles.None, out DateTime moment))
        {
            return moment;
        }

        Match clock = cell.Contains(':', StringComparison.Ordinal) ? Clock().Match(cell) : Match.Empty;
        string date = clock.Success ? cell[..clock.Index].TrimEnd(' ', ',') : cell;
        DateTime? day = clock.Success && date.Length == 0 ? NoDay : Day(date, order);
        if (day is null || !clock.Success)
        {
            return day;
        }

        int hour = Whole(clock, "hour"), offset = (60 * Whole(clock, "zoneHour")) + Whole(clock, "zoneMinute");
        if (hour > (clock.Groups["half"].Success ? 12 : date.Length > 0 ? 24 : int.MaxValue))
        {
            return null;
        }

        hour = clock.Groups["half"].Value is [var half] ? (hour % 12) + (half is 'p' or 'P' ? 12 : 0) : hour;
        long minutes = (60L * hour) + Whole(clock, "minute") + (clock.Groups["sign"].Value == "-" ? offset : -offset);
        long ticks = day.Value.Ticks + (minutes * TimeSpan.TicksPerMinute)
            + (Whole(clock, "second") * TimeSpan.TicksPerSecond)
            + int.Parse(clock.Groups["part"].Value.PadRight(7, '0').AsSpan(0, 7), CultureInfo.InvariantCulture);
        return ticks >= 0 && ticks <= DateTime.MaxValue.Ticks ? new DateTime(ticks) : null;
    }

    /// <summary>A date that is written as one number, such as 20240131.</summary>
    public static DateTime? FromDigits(double number) => double.IsInteger(number) && number is > 1800e4 and < 2200e4
        ? Create((int)number / 10_000, (int)number / 100 % 100, (int)number % 100)
        : null;

    private static DateTime? Day(string text, DateOrder order)
    {
        if (YearFirst().Match(text) is { Success: true } iso)
        {
            int month = iso.Groups["quarter"].Success ? (3 * Whole(iso, "quarter")) - 2 : Whole(iso, "month");
            return Create(Year(iso), month, Whole(iso, "day", absent: 1));
        }

        if (YearLast().Match(text) is { Success: true } local)
        {
            // Nobody who writes dots puts the month first.
            (int first, int second) = (Whole(local, "first"), Whole(local, "second"));
            return order == DateOrder.DayFirst || local.Groups["mark"].Value == "."
                ? Create(Year(local), second, first)
                : Create(Year(local), first, second);
        }

        if (WithName().Match(text) is not { Success: true } named)
        {
            return null;
        }

        string name = named.Groups["name"].Value;
        int index = Array.FindIndex(Months, month => month.StartsWith(name, StringComparison.OrdinalIgnoreCase));
        return Create(Year(named), index + 1, Whole(named, "day", absent: 1));
    }

    private static DateTime? Create(int year, int month, int day) =>
        year > 1 && month is >= 1 and <= 12 && day >= 1 && day <= DateTime.DaysInMonth(year, month)
            ? new DateTime(year, month, day)
            : null;

    private static int Year(Match match) => match.Groups["year"].Length == 4
        ? Whole(match, "year")
        : FirstShortYear + ((Whole(match, "year") + 100 - (FirstShortYear % 100)) % 100);

    private static int Whole(Match match, string group, int absent = 0) => match.Groups[group].Success
        ? int.Parse(match.Groups[group].ValueSpan, CultureInfo.InvariantCulture)
        : absent;

    [GeneratedRegex("""
        (^|[ T])(?<hour>[0-9]{1,4}):(?<minute>[0-5][0-9])(:(?<second>[0-5][0-9])([.,](?<part>[0-9]+))?)?
        (\s?(?<half>[AaPp])\.?[Mm]\.?)?
        (\s?(Z|UTC|GMT))?(\s?(?<sign>[-+])(?<zoneHour>[01][0-9])(:?(?<zoneMinute>[0-5][0-9]))?)?$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex Clock();

    [GeneratedRegex("""
        ^(?<year>[0-9]{4})
        ( [-/.年]\s?(?<month>[0-9]{1,2})[-/.月]\s?(?<day>[0-9]{1,2})[.日]?
        | [-/M年](?<month>[0-9]{1,2})月?
        | [-\s]?Q(?<quarter>[1-4]) )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex YearFirst();

    [GeneratedRegex(@"^(?<first>[0-9]{1,2})(?<mark>[-/.]) ?(?<second>[0-9]{1,2})\k<mark> ?(?<year>[0-9]{4}|[0-9]{2})$")]
    private static partial Regex YearLast();

    // 31-Jan-24, Wednesday 31st January 2024, Jan 31, 2024 and Jan 2024.
    [GeneratedRegex("""
        ^((Mon|Tue|Wed|Thu|Fri|Sat|Sun)[a-z]*,?\s)?
        ( (?<day>[0-9]{1,2})(st|nd|rd|th|\.)?[-/\s]?(?<name>[A-Za-z]{3,9})[.,]?[-/\s]?(?<year>[0-9]{4}|[0-9]{2})
        | (?<name>[A-Za-z]{3,9})\.?[-\s]((?<day>[0-9]{1,2})(st|nd|rd|th)?,?[-\s])?(?<year>[0-9]{4}) )$
        """, RegexOptions.IgnorePatternWhitespace | RegexOptions.ExplicitCapture)]
    private static partial Regex WithName();
}
