using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>One end that an option gives.</summary>
/// <param name="Option">The name of that option.</param>
/// <param name="Columns">A name, a number or a range; null for every coefficient.</param>
/// <param name="Value">The bound.</param>
internal sealed record Bound(string Option, string? Columns, double Value);

/// <summary>
/// The bounds on coefficients. An option holds those of one name, and its numbers follow its last equals sign, so an
/// odd name cannot be read in two ways.
/// </summary>
internal sealed class BoundOptions
{
    private readonly Option<Bound[]?> lower = Create("--lower", "least", "-inf", double.NegativeInfinity);
    private readonly Option<Bound[]?> upper = Create("--upper", "greatest", "inf", double.PositiveInfinity);

    private readonly Option<Bound[][]?> both = Make.Repeated(
        "--bounds",
        "[COL=]LOW,HIGH",
        "Both at once. Either may be left empty, or be -inf or inf.",
        "two numbers with a decimal point and a comma between, such as 0,0.7, alone or after COL=",
        ParseBoth);

    private readonly Option<bool> nonnegative = Make.Flag("--nonnegative", "The same as --lower 0.");

    public Option[] All => [lower, upper, both, nonnegative];

    /// <summary>The ends for each column, or null where an option was not given.</summary>
    /// <param name="run">The run.</param>
    /// <param name="names">The columns.</param>
    /// <param name="needsZero">Whether <c>--max-nonzeros</c> is to leave some columns out.</param>
    public (double[]? Lower, double[]? Upper) Read(Run run, FeatureNames names, bool needsZero)
    {
        Bound[][] pairs = run.Get(both) ?? [];
        Bound[] zero = run.Get(nonnegative) ? [new(nonnegative.Name, null, 0)] : [];
        Bound[] lows = [.. run.Get(lower) ?? [], .. pairs.Select(pair => pair[0]), .. zero];
        Bound[] highs = [.. run.Get(upper) ?? [], .. pairs.Select(pair => pair[1])];
        if (lows is [] && highs is [])
        {
            return (null, null);
        }

        double[] least = Ends(lows, names, double.NegativeInfinity), most = Ends(highs, names, double.PositiveInfinity);
        for (int j = 0; j < names.Count; j++)
        {
            if (least[j] > most[j])
            {
                throw new InputException(
                    $"{SafeText.Quote(names[j])} has --lower {least[j]} and --upper {most[j]}, " +
                    "but no number lies between.");
            }

            if (needsZero && (least[j] > 0 || most[j] < 0))
            {
                throw new InputException(
                    $"--max-nonzeros needs bounds that allow 0, but those of {SafeText.Quote(names[j])} rule it out.");
            }
        }

        return (least, most);
    }

    private static Option<Bound[]?> Create(string name, string end, string noneWord, double none) => Make.Repeated(
        name,
        "[COL=]V",
        $"The {end} value of every coefficient, or of one column's, in the file's units. Repeat it for more columns.",
        $"one number with a decimal point, or {noneWord}, alone or after COL=. Repeat {name} for each column",
        text => Split(text) is var (columns, number) && End(number, none) is { } value && number.Length > 0
            ? new Bound(name, columns, value)
            : null);

    private static Bound[]? ParseBoth(string text) =>
        Split(text) is var (columns, numbers)
        && numbers.Split(["..", ",", ":"], StringSplitOptions.TrimEntries) is [var low, var high]
        && (End(low, double.NegativeInfinity), End(high, double.PositiveInfinity)) is ({ } least, { } most)
            ? [new("--bounds", columns, least), new("--bounds", columns, most)]
            : null;

    private static (string? Columns, string Numbers)? Split(string text)
    {
        int split = text.LastIndexOf('=');
        string? columns = split < 0 ? null : text[..split].Trim();
        return columns is "" ? null : (columns, text[(split + 1)..].Trim());
    }

    private static double? End(string number, double none) =>
        number.Length == 0 || number.Equals(none < 0 ? "-inf" : "inf", StringComparison.OrdinalIgnoreCase) ? none
        : NumberSyntax.TryParsePlain(number, out double value) && double.IsFinite(value) ? value
        : null;

    /// <summary>A bound that names a column wins over the one for all, in either order.</summary>
    private static double[] Ends(Bound[] given, FeatureNames names, double none)
    {
        double general = Array.FindAll(given, bound => bound.Columns is null && bound.Value != none) switch
        {
            [] => none,
            [var only] => only.Value,
            [var first, var second, ..] => throw new InputException(
                $"{Subject(first, second, "has", "give")} two numbers for every column. Write COL=V for one."),
        };
        var named = new Bound?[names.Count];
        foreach (Bound bound in given.Where(bound => bound.Columns is not null))
        {
            foreach (int j in CoefficientChooser.Find(bound.Option, bound.Columns!, names))
            {
                named[j] = named[j] is not { } earlier ? bound : throw new InputException(
                    $"{Subject(earlier, bound, "names", "name")} {SafeText.Quote(names[j])} twice.");
            }
        }

        return Array.ConvertAll(named, end => end?.Value ?? general);
    }

    private static string Subject(Bound first, Bound second, string singular, string plural) =>
        first.Option == second.Option ? $"{first.Option} {singular}" : $"{first.Option} and {second.Option} {plural}";
}
