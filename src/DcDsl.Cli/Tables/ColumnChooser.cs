using System.Globalization;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>Finds the columns that the user means by a name in any letter case, a number from 1, or a range.</summary>
internal sealed class ColumnChooser(string file, Column[] columns)
{
    private readonly ILookup<string, Column> byName = columns.ToLookup(column => column.Name, Spelling.Comparer);

    /// <summary>The words among the given columns, which must be in the header.</summary>
    public static string[] Words(params IEnumerable<string?> wanted) =>
        [.. wanted.OfType<string>().Select(name => name.Trim()).Where(name => ParseRange(name) is null)];

    /// <summary>The numbers from <c>3</c> or <c>3-8</c>.</summary>
    public static (int First, int Last)? ParseRange(string text)
    {
        string[] ends = text.Split('-', 2);
        return int.TryParse(ends[0], NumberStyles.None, CultureInfo.InvariantCulture, out int first)
            && int.TryParse(ends[^1], NumberStyles.None, CultureInfo.InvariantCulture, out int last) && first <= last
            ? (first, last)
            : null;
    }

    public Column One(string option, string? wanted) =>
        wanted is null ? throw new InputException($"{option} is needed. The columns of {file} are: {List()}.")
        : Find(option, wanted.Trim()) is [var column] ? column
        : throw new InputException($"{option} takes one column, not '{wanted}'.");

    /// <summary>
    /// The counterpart of a column of another file: by name, or by place if either file has no names.
    /// </summary>
    public Column Like(string option, Column other) => One(
        option,
        other.Header.Length > 0 && columns.Any(column => column.Header.Length > 0)
            ? other.Header
            : $"{other.Index + 1}");

    /// <summary>The column of this name, never of this number; null if there is none.</summary>
    public Column? Named(string name) => Matches(name) switch
    {
        [] => null,
        [var only] => only,
        var found => throw new InputException($"{file} has {found.Length} columns named {SafeText.Quote(name)}."),
    };

    /// <summary>The columns of a comma-separated list, in the file's order. A name may itself hold commas.</summary>
    public Column[] Many(string option, string list)
    {
        string[] parts = list.Split(',');
        List<Column> chosen = [];
        for (int start = 0, length; start < parts.Length; start += length)
        {
            length = Math.Min(8, parts.Length - start);
            while (length > 1 && !byName.Contains(string.Join(',', parts, start, length).Trim()))
            {
                length--;
            }

            chosen.AddRange(Find(option, string.Join(',', parts, start, length).Trim()));
        }

        return chosen.CountBy(column => column).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InputException($"{option} names '{twice.Name}' twice.")
            : [.. chosen.OrderBy(column => column.Index)];
    }

    public string List() =>
        SafeText.List(columns.Where(column => column.Kind != ColumnKind.Blank).Select(column => column.Name));

    private Column[] Matches(string name) =>
        byName[name].Where(column => column.Name == name).ToArray() is [_] exact ? exact : [.. byName[name]];

    private Column[] Find(string option, string wanted)
    {
        Column[] found = Matches(wanted);
        return found switch
        {
            [_] => found,
            [] when ParseRange(wanted) is ( >= 1 and int first, int last) && last <= columns.Length =>
                columns[(first - 1)..last],
            [] => throw new InputException(
                $"{option}: {file} has no column '{wanted}'. Its columns are: {List()}." +
                (wanted.All(char.IsAscii) ? "" : " If these look garbled, pass --encoding.")),
            _ => throw new InputException(
                $"{option}: {file} has {found.Length} columns named '{wanted}'. Give its number: " +
                $"{SafeText.List(found.Select(column => $"{column.Index + 1}"))}."),
        };
    }
}
