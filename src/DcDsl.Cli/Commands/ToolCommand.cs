using System.CommandLine;
using DcDsl.Cli.Plots;

namespace DcDsl.Cli.Commands;

/// <summary>A command that solves, with the options that all such commands share.</summary>
internal abstract class ToolCommand(string name, string summary, string objective, string example)
    : FileCommand(name, summary, objective, example)
{
    private readonly Option<Method?> method = Make.Choice(
        "--schedule", "The published method, or the adaptive one.", ("power", Method.Power),
        ("adaptive", Method.Adaptive));

    private readonly Option<int?> maxIterations =
        Make.Whole("--max-iterations", "N", "The most iterations of one solve.", least: 0);
    private readonly Option<double?> tolerance =
        Make.Number("--tolerance", "T", "How near to critical counts as converged.", allowsZero: false);
    private readonly Option<int?> starts =
        Make.Whole("--starts", "N", "The most starts of a search.", least: 1, most: 1_000_000);
    private readonly Option<int?> seed =
        Make.Whole("--seed", "S", "Seeds whatever is drawn at random. [default: 0]", least: int.MinValue);
    private readonly Option<int?> threads =
        Make.Whole("--threads", "N", "[default: one for each core]", least: 1, most: 1024);

    protected enum Method
    {
        Adaptive,
        Power,
    }

    protected Option<string?> Plot { get; } = Make.Text("--plot", "FILE", "");

    protected virtual Method DefaultMethod => Method.Adaptive;

    /// <summary>Options that name further files to write.</summary>
    protected virtual Option<string?>[] OtherOutputs => [];

    public override void Execute(ParseResult arguments, Terminal terminal)
    {
        var options = new SolveOptions
        {
            MaxIterations = arguments.GetValue(maxIterations),
            Tolerance = arguments.GetValue(tolerance),
            Starts = arguments.GetValue(starts),
            Seed = arguments.GetValue(seed) ?? 0,
            Threads = arguments.GetValue(threads) ?? Environment.ProcessorCount,
        };
        if (arguments.GetValue(Plot) is { } plot && plot != "-"
            && !plot.EndsWith(".png", StringComparison.OrdinalIgnoreCase) && !IsSvg(plot))
        {
            throw new InputException($"--plot: {plot} must end in .png or .svg.");
        }

        Schedule schedule = (arguments.GetValue(method) ?? DefaultMethod) == Method.Power
            ? new PowerSchedule()
            : new AdaptiveSchedule();
        Option<string?>[] outputs = [Out, Plot, .. OtherOutputs];
        using var run = new Run(arguments, terminal, Inputs(arguments), outputs, arguments.GetValue(Json))
        {
            Schedule = schedule,
            Options = options,
        };
        Execute(run);
    }

    /// <summary>What to save for <c>--plot</c>, in the format that the name of its file asks for.</summary>
    protected (Option Option, Action<Stream> Write) Drawing(Run run, Func<Figure> draw) =>
        (Plot, stream => draw().Save(stream, IsSvg(run.Get(Plot)!)));

    /// <summary>Adds the command's own options, the shared ones, and those for reading tables, in this order.</summary>
    protected void Define(Option[] own, string output, string plot, TableOptions? table)
    {
        (Out.Description, Plot.Description) = (output, $"{plot.TrimEnd('.')}, as .png or .svg.");
        method.Description += $" [default: {DefaultMethod.ToString().ToLowerInvariant()}]";
        Option[] all =
        [
            .. own, Out, .. OtherOutputs, Plot, Json, method, maxIterations, tolerance, starts, seed, threads,
            .. table?.All ?? [],
        ];
        Array.ForEach(all, Add);
    }

    private static bool IsSvg(string path) => path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase);
}
