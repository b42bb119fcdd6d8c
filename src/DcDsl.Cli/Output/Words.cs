using System.Globalization;
using System.Text.Json;

namespace DcDsl.Cli.Output;

/// <summary>Numbers as people read them.</summary>
internal static class Words
{
    public static string Count(long count, string noun) => $"{count:N0} {noun}{(count == 1 ? "" : "s")}";

    /// <summary>A member of an enum as options and JSON spell it.</summary>
    public static string Name(Enum value) => JsonNamingPolicy.CamelCase.ConvertName(value.ToString());

    /// <summary>A name of JSON or CSV as the words above a table: <c>standardError</c> is Standard error.</summary>
    public static string Heading(string name) =>
        char.ToUpperInvariant(name[0]) + JsonNamingPolicy.KebabCaseLower.ConvertName(name)[1..].Replace('-', ' ');

    public static string Percent(double share) => $"{100 * share:0.0}%";

    /// <summary>A number to a given count of significant digits, with no negative zero.</summary>
    public static string Number(double value, int digits = 7) =>
        (value + 0.0).ToString($"g{digits}", CultureInfo.InvariantCulture);

    /// <summary>An upper bound to two digits. It is raised by what rounding can take off, and so stays one.</summary>
    public static string AtMost(double bound) => Number(1.05 * bound, digits: 2);

    /// <summary>
    /// How many sorted indices there are, and the first of them from 1 with runs joined: <c>3 (1-2, 7)</c>.
    /// </summary>
    public static string Rows(int[] indices)
    {
        return indices.Length == 0 ? "none" : $"{indices.Length:N0} ({SafeText.List(Runs())})";

        IEnumerable<string> Runs()
        {
            for (int first = 0, last = 0; first < indices.Length; first = ++last)
            {
                while (last + 1 < indices.Length && indices[last + 1] == indices[last] + 1)
                {
                    last++;
                }

                yield return first == last ? $"{indices[first] + 1}" : $"{indices[first] + 1}-{indices[last] + 1}";
            }
        }
    }
}
