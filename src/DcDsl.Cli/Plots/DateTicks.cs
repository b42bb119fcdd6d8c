using System.Globalization;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Plots;

/// <summary>Ticks for an axis of dates, at the beginnings of years, months, weeks, days, hours and so on.</summary>
internal static class DateTicks
{
    private const int MostTicks = 8;
    private const int Day = 86_400;
    private const double DaysInMonth = 30.4;

    private static readonly double[] Seconds =
    [
        0.001, 0.002, 0.005, 0.01, 0.02, 0.05, 0.1, 0.2, 0.5, 1, 2, 5, 10, 15, 30, 60, 120, 300, 600, 900, 1800, 3600,
        7200, 10_800, 21_600, 43_200, Day, 2 * Day, 7 * Day, 14 * Day,
    ];

    private static readonly int[] Months = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600, 1200, 2400, 6000, 12_000, 24_000];

    /// <summary>The ticks from one moment to another.</summary>
    /// <param name="first">The earliest moment.</param>
    /// <param name="last">The latest.</param>
    /// <param name="areDays">Whether no moment has a time of day.</param>
    public static IEnumerable<(DateTime Moment, string Label)> Between(DateTime first, DateTime last, bool areDays)
    {
        double least = Math.Max((last - first).TotalSeconds / MostTicks, areDays ? Day : 0);
        (IEnumerable<DateTime> moments, string format) = least <= Seconds[^1]
            ? BySeconds(first, last, Array.Find(Seconds, step => step >= least))
            : ByMonths(first, last, Array.Find(Months, step => step * DaysInMonth * Day >= least));
        return moments.Where(moment => moment >= first).Select(moment => (moment, first.Year == DateSyntax.NoDay.Year
            && format.Contains('d', StringComparison.Ordinal)
                ? StoredValue.ToText(moment - DateSyntax.NoDay)
                : moment.ToString(format, CultureInfo.InvariantCulture)));
    }

    // Ticks are counted from a Monday, so weeks begin on one.
    private static (IEnumerable<DateTime>, string) BySeconds(DateTime first, DateTime last, double seconds)
    {
        long step = (long)Math.Round(seconds * TimeSpan.TicksPerSecond), from = first.Ticks / step;
        string format = seconds switch
        {
            < 1 => "HH:mm:ss.fff",
            < 60 => "HH:mm:ss",
            < Day => first.Date == last.Date ? "HH:mm" : "d MMM HH:mm",
            _ => "d MMM yyyy",
        };
        int count = (int)((last.Ticks / step) - from + 1);
        return (Enumerable.Range(0, count).Select(i => new DateTime((from + i) * step)), format);
    }

    private static (IEnumerable<DateTime>, string) ByMonths(DateTime first, DateTime last, int step)
    {
        (int from, int to) = (MonthOf(first), MonthOf(last));
        return (
            Enumerable.Range(from, to - from + 1).Where(month => month % step == 0)
                .Select(month => new DateTime(month / 12, (month % 12) + 1, 1)),
            step < 12 ? "MMM yyyy" : "yyyy");

        static int MonthOf(DateTime date) => (12 * date.Year) + date.Month - 1;
    }
}
