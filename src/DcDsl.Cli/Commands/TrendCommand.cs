using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class TrendCommand : ToolCommand
{
    private readonly Argument<string> file = Make.File("FILE", "A table with the series in one column");
    private readonly Option<string?> column =
        Make.Text("--column", "COL", "The series, by name or number. [default: the only column of numbers]");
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
            [column, order, shapes, loss, penalty],
            "Write each row with its trend, as CSV.",
            "Draw the series, the trend and its knots.",
            tables);
    }

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(file)];

    protected override void Execute(Run run)
    {
        (PenaltyChoice chosenLoss, PenaltyChoice chosenPenalty) =
            (loss.Read(run.Arguments), penalty.Read(run.Arguments));
        (TrendShape shape, int differences) = ReadForm(run);
        (string name, double[] series, RowNames? names) = Read(run);
        chosenLoss.CheckFor(loss.Name, series.Length, "rows");
        chosenPenalty.CheckFor(penalty.Name, Math.Max(1, series.Length - differences), "differences");
        TrendFit fit = run.Solve(solver => chosenLoss.AsLoss(chosenPenalty, new Fit(
            new TrendFilter(series, differences) { Shape = shape, Schedule = solver.Schedule }, solver)));

        int[] gaps = [.. Enumerable.Range(0, series.Length).Where(row => double.IsNaN(series[row]))];
        run.CheckIgnored(fit.IgnoredRows.Length, series.Length - gaps.Length);
        CsvColumn[] columns =
        [
            CsvColumn.OfRows(names), CsvColumn.OfNumbers(name, row => series[row]),
            CsvColumn.OfNumbers("trend", row => fit.Trend[row]),
            CsvColumn.OfFlags("knot", fit.Knots), CsvColumn.OfFlags("ignored", fit.IgnoredRows),
        ];
        run.Save(
            (Out, stream => CsvOutput.Write(stream, series.Length, columns)),
            Drawing(run, () => TrendPlot.Draw(name, series, names, fit)));
        run.Show(
            fit.Result,
            json =>
            {
                json.Add("x", fit.Trend);
                json.AddRows("knots", fit.Knots);
                json.AddRows("gaps", gaps);
                json.AddRows("ignoredRows", fit.IgnoredRows);
                if (shape != TrendShape.None)
                {
                    json.Add("violation", fit.Result.Violation);
                }
            },
            screen =>
            {
                screen.Table(
                    ["Row", .. names is null ? [] : new[] { names.Column.Name }, "Point", name, "Trend"],
                    fit.Knots.Prepend(0).Append(series.Length - 1).Distinct().Select(Describe),
                    textColumns: names is null ? 2 : 3);
                screen.Fact("Knots", $"{fit.Knots.Length:N0}");
                screen.Fact("Gaps filled", Words.Rows(gaps));
                screen.Fact("Ignored rows", Words.Rows(fit.IgnoredRows));
            });

        string[] Describe(int row) =>
        [
            $"{row + 1}", .. names is null ? [] : new[] { names[row] },
            Array.BinarySearch(fit.Knots, row) >= 0 ? "knot" : row == 0 ? "first" : "last",
            double.IsNaN(series[row]) ? "gap" : Words.Number(series[row]), Words.Number(fit.Trend[row]),
        ];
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
            TrendShape.None when run.Get(order) is null && run.Get(penalty) is null =>
                "Give --order and --penalty, or a --shape.",
            TrendShape.None when run.Get(order) is null => "--order is needed, unless there is a --shape.",
            TrendShape.None when run.Get(penalty) is null => "--penalty is needed, unless there is a --shape.",
            not TrendShape.None when run.Schedule is PowerSchedule => "--shape needs --schedule adaptive.",
            _ => null,
        };
        bool bends = (shape & (TrendShape.Convex | TrendShape.Concave)) != 0;
        return fault is null ? (shape, run.Get(order) ?? (bends ? 2 : 1)) : throw new InputException(fault);
    }

    private (string Name, double[] Series, RowNames? Names) Read(Run run)
    {
        string? wanted = run.Get(column);
        string[] words = ColumnChooser.Words(wanted);
        ReadOptions options = tables.Read(run.Arguments) with { KnownNames = words, ExpectsOneColumn = wanted is null };
        using var source = TextSource.Open(run.Terminal, run.Get(file), options);
        var table = new Table(source, options, run.Terminal);
        Column chosen = wanted is null && table.NumericColumns() is [var only]
            ? only
            : table.Choose.One(column.Name, wanted);
        var series = new Selection(chosen) { AllowsGaps = true };
        table.Read(series);
        double[] values = series.Values.Take();
        return Array.TrueForAll(values, double.IsNaN)
            ? throw new InputException($"{table.Name}: every value of {SafeText.Quote(chosen.Name)} is missing.")
            : (chosen.Header.Length > 0 ? chosen.Header : "value", values, table.RowNames);
    }

    private sealed record Fit(TrendFilter Filter, Solver Solver) : IPenalisedJob<TrendFit>
    {
        TrendFit IPenalisedJob<TrendFit>.Run<TLoss, TPenalty>(TLoss loss, PenaltyChoice<TPenalty> penalty) =>
            Filter.Fit(loss, penalty.Value, Solver.Options, Solver.Token);
    }
}
