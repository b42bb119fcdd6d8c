using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class TrendCommand : ToolCommand
{
    // With more knots than this for each point, a trend summarises little.
    private const double CloseShare = 0.2;

    // After Ctrl-C in the validation, the one fit that is to be delivered may take this long.
    private static readonly TimeSpan LastFit = TimeSpan.FromSeconds(1);

    private readonly Argument<string> file = Make.File("FILE", "A table with the series in one column");
    private readonly Option<string?> column =
        Make.Text("--column", "COL", "The series, by name or number. [default: the only column of numbers]");
    private readonly Option<string?> time = Make.Text(
        "--time", "COL", "The dates or numbers that say when each row is. [default: rows are one step apart]");
    private readonly Option<DateOrder?> dateOrder = Make.Choice(
        "--date-order", "How to read a date such as 01/02/2024. [default: found from the file]",
        ("dmy", DateOrder.DayFirst), ("mdy", DateOrder.MonthFirst));
    private readonly Option<bool> dropMissing = Make.DropMissing("no --time");
    private readonly Option<bool> auto =
        Make.Flag("--auto", "Choose lambda by validation. The penalty is then by default l1, and the order 2.");
    private readonly Option<int?> order =
        Make.Whole("--order", "N", "1 gives steps, 2 a broken line, 3 joined parabolas.", least: 1);
    private readonly Option<TrendShape[][]?> shapes = Make.Repeated(
        "--shape",
        "rising|falling|convex|concave",
        "What the trend must do; rising,concave asks for both. It makes --order and --penalty optional.",
        "rising, falling, convex or concave, or several with commas between",
        ParseShapes);
    private readonly PenaltyOption loss = new("--loss", "The loss", fallback: "squared");
    private readonly PenaltyOption penalty = new("--penalty", "The penalty on the differences", fallback: null);
    private readonly TableOptions tables = new();

    public TrendCommand()
        : base(
            "trend",
            "Find the trend of a series and its knots, and fill its gaps.",
            "Minimises loss(x − y) + penalty(N-th differences of x). Empty cells and NA are gaps.",
            "prices.csv --column close --order 2 --penalty l1:lambda=50 --plot trend.png")
    {
        Add(file);
        Define(
            [column, time, dateOrder, dropMissing, order, shapes, loss, penalty, auto],
            "Write each row with its trend, as CSV.",
            "Draw the series, the trend and its knots.",
            tables);
    }

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(file)];

    protected override void Execute(Run run)
    {
        bool chooses = run.Get(auto);
        PenaltyChoice chosenLoss = loss.Read(run.Arguments);
        PenaltyChoice chosenPenalty =
            chooses && run.Get(penalty) is null ? PenaltySyntax.Lasso : penalty.Read(run.Arguments);
        (TrendShape shape, int differences) = ReadForm(run);
        Series series = new SeriesReader(run.Terminal, tables.Read(run.Arguments))
        {
            Column = run.Get(column),
            Time = run.Get(time),
            DateOrder = run.Get(dateOrder),
            DropsMissing = run.Get(dropMissing),
            HasDirection = (shape & (TrendShape.Rising | TrendShape.Falling)) != 0,
        }.Read(run.Get(file));
        int points = series.Times?.Values.Distinct().Count() ?? series.Values.Length;
        chosenLoss.CheckFor(loss.Name, series.Values.Length, "rows");
        chosenPenalty.CheckFor(penalty.Name, Math.Max(1, points - differences), "differences");
        (TrendFit fit, ChosenLambda? lambda) = run.Solve(solver =>
        {
            TrendFilter filter = series.Times is { } times
                ? new(series.Values, times.Values, differences) { Shape = shape, Schedule = solver.Schedule }
                : new(series.Values, differences) { Shape = shape, Schedule = solver.Schedule };
            return chosenLoss.AsLoss(chosenPenalty, new Fit(filter, chooses, solver));
        });

        var report = new TrendReport(series, fit, lambda, hasShape: shape != TrendShape.None);
        run.CheckIgnored(fit.IgnoredRows.Length, series.Values.Length - report.Gaps.Length);
        if (lambda is { IsFinal: true } && chosenPenalty is PenaltyChoice<L1> && fit.Knots.Length > CloseShare * points)
        {
            run.Terminal.Note(
                "this trend follows the series closely, as it does where the noise of neighbouring rows is alike. " +
                "For a smoother one, give a larger lambda in place of --auto.");
        }

        run.Save((Out, report.WriteRows), Drawing(run, () => TrendPlot.Draw(series, fit)));
        SolveResult result = fit.Result;
        if (lambda is { IsFinal: false })
        {
            run.CutShort(
                $"The validation did not finish: lambda = {Words.Number(lambda.Value, digits: 4)} is where it stood, " +
                $"and the fit at that value {(result.Status == SolveStatus.Converged ? "is" : "is not")} finished.");
            result = result with { Status = SolveStatus.Cancelled };
        }

        run.Show(result, report.WriteTo, report.WriteTo);
        ExtremeValues.Warn(run.Terminal, result, series);
    }

    private static TrendShape[]? ParseShapes(string text)
    {
        TrendShape[] parsed = Array.ConvertAll(text.Split(',', StringSplitOptions.TrimEntries), word => Array.Find(
            Enum.GetValues<TrendShape>(), shape => word.Equals(Words.Name(shape), StringComparison.OrdinalIgnoreCase)));
        return parsed.Contains(TrendShape.None) ? null : parsed;
    }

    /// <summary>A shape alone gives steps, or if it bends a broken line. The default order finds their knots.</summary>
    private (TrendShape Shape, int Order) ReadForm(Run run)
    {
        TrendShape shape =
            (run.Get(shapes) ?? []).SelectMany(given => given).Aggregate(TrendShape.None, (a, b) => a | b);
        string? fault = shape switch
        {
            _ when run.Get(auto) && penalty.StatesLambda(run.Arguments) =>
                "--auto chooses lambda, so leave it out of --penalty.",
            _ when run.Get(dropMissing) && run.Get(time) is null =>
                "--drop-missing needs --time. Without it a row must keep its place, and its gap is filled.",
            TrendShape.None when run.Get(auto) => null,
            TrendShape.None when run.Get(order) is null && run.Get(penalty) is null =>
                "Give --order and --penalty, or a --shape, or --auto.",
            TrendShape.None when run.Get(order) is null => "--order is needed, unless there is a --shape or --auto.",
            TrendShape.None when run.Get(penalty) is null =>
                "--penalty is needed, unless there is a --shape or --auto.",
            not TrendShape.None when run.Schedule is PowerSchedule => "--shape needs --schedule adaptive.",
            _ => null,
        };
        bool bends = shape == TrendShape.None || (shape & (TrendShape.Convex | TrendShape.Concave)) != 0;
        return fault is null ? (shape, run.Get(order) ?? (bends ? 2 : 1)) : throw new InputException(fault);
    }

    private sealed record Fit(TrendFilter Filter, bool Chooses, Solver Solver)
        : IPenalisedJob<(TrendFit, ChosenLambda?)>
    {
        (TrendFit, ChosenLambda?) IPenalisedJob<(TrendFit, ChosenLambda?)>.Run<TLoss, TPenalty>(
            TLoss loss, PenaltyChoice<TPenalty> penalty)
        {
            if (!Chooses)
            {
                return (Filter.Fit(loss, penalty.At(penalty.Lambda), Solver.Options, Solver.Token), null);
            }

            double lambda = Filter.ChooseLambda(loss, penalty.At, Solver.Options, Solver.Token);
            bool isFinal = !Solver.Token.IsCancellationRequested;
            using var brief = new CancellationTokenSource(LastFit);
            return (
                Filter.Fit(loss, penalty.At(lambda), Solver.Options, isFinal ? Solver.Token : brief.Token),
                new ChosenLambda(lambda, isFinal));
        }
    }
}
