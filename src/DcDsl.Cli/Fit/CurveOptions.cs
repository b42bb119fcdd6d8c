using System.CommandLine;
using DcDsl.Cli.Commands;
using DcDsl.Cli.Output;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Curves;

namespace DcDsl.Cli.Fit;

/// <summary>The options that state a curve: its formula, what is known of its parameters, and its loss.</summary>
internal sealed class CurveOptions
{
    private readonly Option<string?> model = Make.Text(
        "--model",
        "FORMULA",
        "Such as \"a*exp(-k*t) + c\" or \"gaussian(t) + line(t)\". A name that is no column is a parameter. " +
        "The components are constant, line, polynomial, decay, power, gaussian, lorentzian, voigt, pseudoVoigt, " +
        "tailedGaussian, step, sinusoid, michaelisMenten and logistic4.",
        required: true);

    private readonly Option<Setting[][]?> start = Numbers("--start", "The start of a parameter. [default: guessed]");
    private readonly Option<Setting[][]?> lower = Numbers("--lower", "The least value of a parameter.");
    private readonly Option<Setting[][]?> upper = Numbers("--upper", "The greatest.");
    private readonly Option<Setting[][]?> fix = Numbers("--fix", "Hold a parameter at a value.");
    private readonly Option<Setting[][]?> bounds = Make.Repeated(
        "--bounds",
        "NAME=LOW,HIGH",
        "Both bounds at once. Either may be left empty.",
        "a name and two numbers with a decimal point, such as k=0,1.5",
        Setting.ParseBounds);

    private readonly Option<Definition[]?> tie =
        Formulas("--tie", "Put a formula of other parameters in the place of one.");

    public Option<Definition[]?> Derive { get; } =
        Formulas("--derive", "Report a function of the parameters with its error, such as half=log(2)/k.");

    public PenaltyOption Loss { get; } =
        new("--loss", "The loss", fallback: "squared", [.. PenaltySyntax.General, "poisson"]);

    public Option<bool> Robust { get; } =
        Make.Flag("--robust", "Pass outliers by, with no scale to choose: the MM-estimate.");

    public Option[] All => [model, start, lower, upper, bounds, fix, tie, Derive, Loss, Robust];

    public bool HasCounts(Run run) => Loss.Read(run.Arguments) is PenaltyChoice<Poisson>;

    public bool IsLikelihood(Run run) => Loss.Read(run.Arguments) is PenaltyChoice<Poisson> or PenaltyChoice<Squared>;

    /// <summary>The curve, whose columns are those of the table that its formula names exactly.</summary>
    /// <summary>Takes the table, and those of its columns that other options have named.</summary>
    public Curve Read(Run run, Table table, Column?[] taken)
    {
        HashSet<string> columns =
            [.. table.Columns.Where(column => column.Kind != ColumnKind.Blank).Select(column => column.Name)];
        Curve written = Checked(model, () => Curve.Parse(run.Get(model)!, columns.Contains));

        // Letter case tells a parameter from a column, as in T and t, unless the model would then read none.
        string[] others = [.. columns.Except(taken.Select(column => column?.Name ?? ""))];
        if (written.Columns.Count == 0
            && written.Parameters.Where(name => others.Contains(name, Spelling.Comparer)).ToArray() is [var only])
        {
            columns = [.. columns.Where(name => !Spelling.Comparer.Equals(name, only)), only];
            written = Checked(model, () => Curve.Parse(run.Get(model)!, columns.Contains));
        }

        foreach ((string parameter, string column) in written.ParametersNamedLike(columns.Except(written.Columns)))
        {
            run.Terminal.Warn(
                $"{SafeText.Quote(parameter)} is fitted as a parameter. " +
                $"If the column {SafeText.Quote(column)} is meant, spell it so.");
        }

        if (written.Columns.Count == 0)
        {
            throw new InputException(
                $"--model names no column of {table.Name}. Its columns are: {table.Choose.List()}.");
        }

        Curve curve = Apply(written, tie, run.Get(tie), (last, one) => last.WithTie(one.Name, one.Formula));
        if (curve.Parameters.Except(written.Parameters).FirstOrDefault(columns.Contains) is { } misread)
        {
            throw new InputException($"--tie: {SafeText.Quote(misread)} is a column, and a tie takes only parameters.");
        }

        curve = Bound(run, curve);
        curve = Apply(curve, start, Given(run, start), (last, one) => last.WithStart(one.Name, one.Value));
        curve = Apply(curve, fix, Given(run, fix), (last, one) => last.WithFixed(one.Name, one.Value));
        curve = Apply(curve, Derive, run.Get(Derive), (last, one) => last.WithDerived(one.Name, one.Formula));
        return run.Get(Robust) ? curve.WithRobustLoss() : Loss.Read(run.Arguments).AsLoss(new UnderLoss(curve));
    }

    private static Curve Apply<T>(Curve curve, Option option, T[]? values, Func<Curve, T, Curve> change) =>
        Checked(option, () => (values ?? []).Aggregate(curve, change));

    private static Curve Checked(Option option, Func<Curve> make)
    {
        try
        {
            return make();
        }
        catch (ArgumentException refusal)
        {
            throw refusal is FormulaException mistake
                ? new MistakeException(option.Name, mistake)
                : new InputException($"{option.Name}: {Tool.Reason(refusal)}");
        }
    }

    private static Setting[] Given(Run run, Option<Setting[][]?> option) =>
        Once(option.Name, [.. (run.Get(option) ?? []).SelectMany(some => some)]);

    private static Setting[] Once(string option, Setting[] settings) =>
        settings.CountBy(setting => setting.Name).FirstOrDefault(count => count.Value > 1).Key is { } twice
            ? throw new InputException($"{option} is given twice for {SafeText.Quote(twice)}.")
            : settings;

    private static Option<Setting[][]?> Numbers(string name, string description) => Make.Repeated(
        name, "NAME=V", description, "a name and a number with a decimal point, such as k=0.1", Setting.ParseList);

    private static Option<Definition[]?> Formulas(string name, string description) =>
        Make.Repeated(name, "NAME=FORMULA", description, "a name, an equals sign and a formula", Definition.Parse);

    private Curve Bound(Run run, Curve curve)
    {
        Setting[][] pairs = run.Get(bounds) ?? [];
        Setting[] lows = Once("A lower bound", [.. Given(run, lower), .. pairs.Select(pair => pair[0])]);
        Setting[] highs = Once("An upper bound", [.. Given(run, upper), .. pairs.Select(pair => pair[1])]);
        foreach (string name in lows.Concat(highs).Select(end => end.Name).Distinct())
        {
            double? least = Array.Find(lows, end => end.Name == name)?.Value;
            double? most = Array.Find(highs, end => end.Name == name)?.Value;
            Option option = pairs.Any(pair => pair[0].Name == name) ? bounds : least is null ? upper : lower;
            curve = Checked(option, () => curve.WithBounds(name, least, most));
        }

        return curve;
    }

    /// <summary>A formula that an option gives a name.</summary>
    internal sealed record Definition(string Name, string Formula)
    {
        public static Definition? Parse(string text) =>
            text.Split('=', 2) is [var left, var right] && Setting.Bare(left) is [_, ..] name ? new(name, right) : null;
    }

    private sealed record UnderLoss(Curve Curve) : ILossJob<Curve>
    {
        Curve ILossJob<Curve>.Run<TLoss>(TLoss loss) => Curve.WithLoss(loss);
    }
}
