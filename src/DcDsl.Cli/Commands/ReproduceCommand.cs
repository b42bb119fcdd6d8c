using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Commands;

internal sealed class ReproduceCommand : ToolCommand
{
    private static readonly (string Key, string Heading, string Format, Func<CellTally, double> Value)[] Measures =
    [
        ("publishedPercent", "Published %", "0", tally => tally.Cell.PublishedSuccessPercent),
        ("successPercent", "Ours %", "0.0", tally => tally.SuccessPercent),
        ("meanSeconds", "Mean s", "0.0000", tally => tally.MeanSeconds),
        ("meanSuccessSeconds", "On success", "0.0000", tally => tally.MeanSuccessSeconds),
    ];

    private readonly Option<int?> trials =
        Make.Whole("--trials", "N", "Trials in each cell. [default: 50, as published]", least: 1, most: 100_000);

    public ReproduceCommand()
        : base(
            "reproduce",
            "Run the published phase retrieval experiment.",
            "Recovers 50 signs from 200 intensities, 10 of them outliers of size Ω, with six losses.",
            "--trials 20 --schedule adaptive") =>
        Define([trials], "Write the cells, as CSV.", "Draw our success rates beside the published ones.", table: null);

    protected override Method DefaultMethod => Method.Power;

    protected override string?[] Inputs(ParseResult arguments) => [];

    protected override void Execute(Run run)
    {
        var experiment = new Experiment(run.Get(trials) ?? 50);
        CellTally[] cells = run.Solve(experiment.Run, experiment.Describe);
        double success = cells.Average(cell => cell.SuccessPercent);
        double published = cells.Average(cell => cell.Cell.PublishedSuccessPercent);
        double distance = cells.Average(cell => Math.Abs(cell.SuccessPercent - cell.Cell.PublishedSuccessPercent));
        CsvColumn[] columns =
        [
            CsvColumn.OfNumbers("omega", row => cells[row].Cell.Omega),
            CsvColumn.OfText("loss", row => cells[row].Cell.Loss),
            .. Measures.Select(measure => CsvColumn.OfNumbers(measure.Key, row => measure.Value(cells[row]))),
            CsvColumn.OfNumbers("largestSuccessError", row => cells[row].LargestSuccessError),
            CsvColumn.OfNumbers("trials", row => cells[row].Trials.Length),
        ];

        run.Save(
            (Out, stream => CsvOutput.Write(stream, cells.Length, columns)),
            Drawing(run, () => ExperimentPlot.Draw(cells)));
        run.Show(
            json =>
            {
                json.Add("status", experiment.IsComplete ? "complete" : "cancelled");
                json.Add("successPercent", success);
                json.Add("meanDistanceFromPublished", distance);
                json.AddObjects("cells", Enumerable.Range(0, cells.Length), row => json.AddRow(columns, row));
            },
            screen =>
            {
                screen.Table(
                    ["Ω", "Loss", .. Measures.Select(measure => measure.Heading)],
                    cells.Select(Describe),
                    textColumns: 2);
                screen.Fact("Success", $"{success:0.0}%, against {published:0.0}% published");
                screen.Fact("Mean distance", $"{distance:0.0} points from the published rates");
            });
        if (!experiment.IsComplete)
        {
            int finished = cells.Sum(cell => cell.Trials.Length);
            run.Terminal.Warn($"cancelled: these figures are from the {finished:N0} trials that finished.");
        }
    }

    private static string[] Describe(CellTally tally) =>
    [
        $"{tally.Cell.Omega}", tally.Cell.Loss,
        .. Measures.Select(measure =>
            measure.Value(tally) is var value && double.IsNaN(value) ? "-" : value.ToString(measure.Format, null)),
    ];
}
