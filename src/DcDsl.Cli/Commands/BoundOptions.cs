using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>One value of <c>--lower</c> or <c>--upper</c>.</summary>
/// <param name="Columns">A name, a number or a range; null for every coefficient.</param>
/// <param name="Value">The bound.</param>
internal sealed record Bound(string? Columns, double Value);

/// <summary>
/// The bounds on coefficients. An option holds one bound, whose number follows its last equals sign, so neither a comma
/// nor an odd name can be read in two ways.
/// </summary>
internal sealed class BoundOptions
{
    private readonly Option<Bound[]?> lower = Create("--lower", "least", "-inf", double.NegativeInfinity);
    private readonly Option<Bound[]?> upper = Create("--upper", "greatest", "inf", double.PositiveInfinity);

    public Option[] All => [lower, upper];

    /// <summary>The ends for each column, or null where an option was not given.</summary>
    /// <param name="run">The run.</param>
    /// <param name="names">The columns.</param>
    /// <param name="needsZero">Whether <c>--max-nonzeros</c> is to leave some columns out.</param>
    public (double[]? Lower, double[]? Upper) Read(Run run, FeatureNames names, bool needsZero)
    {
        if (run.Get(lower) is null or [] && run.Get(upper) is null or [])
        {
            return (null, null);
        }

        double[] least = Ends(run, lower, names, double.NegativeInfinity);
        double[] most = Ends(run, upper, names, double.PositiveInfinity);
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
        text =>
        {
            int split = text.LastIndexOf('=');
            string number = text[(split + 1)..].Trim();
            string? columns = split < 0 ? null : text[..split].Trim();
            return columns is "" ? null
                : number.Equals(noneWord, StringComparison.OrdinalIgnoreCase) ? new Bound(columns, none)
                : NumberSyntax.TryParsePlain(number, out double value) && double.IsFinite(value)
                    ? new Bound(columns, value)
                    : null;
        });

    /// <summary>A bound that names a column wins over the one for all, in either order.</summary>
    private static double[] Ends(Run run, Option<Bound[]?> option, FeatureNames names, double none)
    {
        Bound[] given = run.Get(option) ?? [];
        double general = Array.FindAll(given, bound => bound.Columns is null) switch
        {
            [] => none,
            [var only] => only.Value,
            _ => throw new InputException($"{option.Name} has two numbers for every column. Write COL=V for one."),
        };
        double?[] named = new double?[names.Count];
        foreach (Bound bound in given.Where(bound => bound.Columns is not null))
        {
            foreach (int j in CoefficientChooser.Find(option.Name, bound.Columns!, names))
            {
                named[j] = named[j] is null
                    ? bound.Value
                    : throw new InputException($"{option.Name} names {SafeText.Quote(names[j])} twice.");
            }
        }

        return Array.ConvertAll(named, end => end ?? general);
    }
}
