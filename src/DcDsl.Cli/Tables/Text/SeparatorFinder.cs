using System.Text.RegularExpressions;

namespace DcDsl.Cli.Tables;

/// <summary>Finds the character between the cells of a table.</summary>
internal static partial class SeparatorFinder
{
    // Any separator that does not occur leaves each line whole.
    private const char None = '\t';
    private const int RowsToJudge = 100;

    public static char Find(string file, string sample, int firstLine, ReadOptions options)
    {
        if (sample is ['s', 'e', 'p', '=', (',' or ';' or '|' or '\t') and var declared, '\r' or '\n', ..])
        {
            return declared;
        }

        InputException? fault = null;

        // The separator that leaves the most digits inside numbers wins, so that 1,5;2,5 is two numbers.
        Reading? best = "\t;,|".Where(sample.Contains).Select(Read).OfType<Reading>().MaxBy(reading => reading.Share);
        Reading? blanks = best is { IsAllNumbers: true } ? null : Read(RecordReader.Blanks);
        if (blanks is not null && (best is null || blanks.IsAllNumbers || CommasAreDecimal(best, blanks)))
        {
            return RecordReader.Blanks;
        }

        if (best is null)
        {
            return fault is null ? None : throw fault;
        }

        return best.Separator == ',' && IsDecimalMark(file, best.Rows, options) ? None : best.Separator;

        Reading? Read(char separator)
        {
            List<SampleRow> rows =
                LineReader.Split(file, sample, firstLine, separator, RowsToJudge, out InputException? found);
            fault ??= rows.Count == 0 ? found : null;
            List<SampleRow> body = rows.FindAll(row => !row.IsComment && row.Cells.Any(cell => Digits(cell) > 0));
            body = body.Count > 0 ? body : rows;
            return 2 * body.Count(row => row.Cells.Length > 1) > body.Count ? new Reading(separator, rows, body) : null;
        }
    }

    // "Oslo 1,5 2,5" is a name and two numbers. "Item 1,5" is split at its comma, unless a header shows otherwise.
    private static bool CommasAreDecimal(Reading commas, Reading blanks) =>
        commas.Separator == ',' && blanks.Share > commas.Share
        && blanks.Body.TrueForAll(row => row.Cells.All(cell => !cell.Contains(',') || NumberSyntax.IsQuantity(cell)))
        && (blanks.HasHeader
            || (!commas.HasHeader && blanks.Body.Exists(row => row.Cells[..^1].Any(cell => cell.Contains(',')))));

    // Lines such as 7,15 are one column or two. Only a decimal part starts with a zero or is absent.
    private static bool IsDecimalMark(string file, List<SampleRow> rows, ReadOptions options)
    {
        int first = rows.FindIndex(row => DecimalComma().IsMatch(string.Join(',', row.Cells)));
        if (first < 0 || options.DecimalMark == '.' || (first > 0 && rows[first - 1].Cells.Length > 1))
        {
            return false;
        }

        List<SampleRow> body = rows[first..];
        if (!body.TrueForAll(row => row.Cells.Length == 1 || DecimalComma().IsMatch(string.Join(',', row.Cells))))
        {
            return false;
        }

        if (options.DecimalMark == ',' || !options.ExpectsOneColumn || rows.Count == 1)
        {
            return options.DecimalMark == ',' || (first > 0 && options.KnownNames is [var name]
                && name.Equals(rows[first - 1][0], StringComparison.OrdinalIgnoreCase));
        }

        return first > 0 || body.Exists(row => row.Cells is [_] or [_, ['0', _, ..]]) ? true : throw InputException.At(
            file, body[0].Line, $"'{string.Join(',', body[0].Cells)}' is ambiguous: it may be one number or two. " +
            "Pass --decimal comma for one, or --separator comma for two.");
    }

    private static int Digits(string cell) => cell.Count(char.IsAsciiDigit);

    [GeneratedRegex(@"^[-+]?[0-9]+(,[0-9]+)?([eE][-+]?[0-9]+|\s?[%€])?$")]
    private static partial Regex DecimalComma();

    private sealed record Reading(char Separator, List<SampleRow> Rows, List<SampleRow> Body)
    {
        public double Share { get; } = Body.Average(row =>
            row.Cells.Where(cell => NumberSyntax.IsNumber(Amounts.Strip(cell, out _))).Sum(Digits)
                / Math.Max(1.0, row.Cells.Sum(Digits)));

        public bool HasHeader =>
            Rows.FindIndex(row => row.HasNumber) is > 0 and int first
            && Rows[first - 1].Cells.Length == Rows[first].Cells.Length
            && !Rows[first - 1].Cells.Any(cell => cell is [>= '0' and <= '9', ..]);

        public bool IsAllNumbers => Body.Count < 2 * Body.Count(row =>
            row.Cells.All(cell => NumberSyntax.IsNumber(cell) || NumberSyntax.IsMissing(cell)));
    }
}
