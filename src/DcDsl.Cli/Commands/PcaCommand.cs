using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class PcaCommand : ToolCommand
{
    private readonly Argument<string> file = Make.File("FILE", "A table that holds M");
    private readonly Option<int?> rank = Make.Whole("--rank", "R", "The rank of UVᵀ.", least: 1);
    private readonly Option<string?> columns =
        Make.Text("--columns", "A,B", "Names, numbers or ranges such as 1-8. [default: all numbers]");
    private readonly Option<bool> gaps =
        Make.Flag("--gaps", "Take empty cells and NA as missing entries, and fill them.");
    private readonly Option<bool> dropMissing = Make.DropMissing("a missing value in a used column");
    private readonly PenaltyOption loss =
        new("--loss", "The loss, by default capped with its cap set from the data", fallback: null);
    private readonly Option<string?> errors = Make.Text("--errors", "FILE", "Write M − UVᵀ, as CSV.");
    private readonly TableOptions tables = new();

    public PcaCommand()
        : base(
            "pca",
            "Split a matrix into a part of low rank and gross errors (robust PCA).",
            "Minimises loss(UVᵀ − M).",
            "matrix.csv --rank 5 --out clean.csv --plot parts.png")
    {
        rank.Required = true;
        Add(file);
        Define(
            [rank, columns, gaps, dropMissing, loss],
            "Write UVᵀ, as CSV.",
            "Draw the matrix and its two parts.",
            tables);
    }

    protected override Option<string?>[] OtherOutputs => [errors];

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(file)];

    protected override void Execute(Run run)
    {
        PenaltyChoice? chosenLoss = run.Get(loss) is null ? null : loss.Read(run.Arguments);
        ReadOptions options = tables.Read(run.Arguments);
        Gaps policy = (run.Get(gaps), run.Get(dropMissing)) switch
        {
            (true, true) => throw new InputException("Give --gaps or --drop-missing, not both."),
            (true, _) => Gaps.Keep,
            (_, var drops) => drops ? Gaps.DropRow : Gaps.Refuse,
        };
        using Table table = Table.Open(run.Terminal, run.Get(file), options);
        Column[] used = run.Get(columns) is { } list ? table.Choose.Many(columns.Name, list) : table.NumericColumns();
        var cells = new Selection(used)
        {
            Gaps = policy,
            HintForGap = " To fill such entries, pass --gaps; to leave out their rows, --drop-missing.",
        };
        table.Read(cells);
        table.Dispose();
        KeptRows kept = table.Kept;
        double[] values = cells.Values.Take();
        chosenLoss?.CheckFor(loss.Name, values.Length, "entries");

        LowRankFit fit = run.Solve(solver =>
        {
            var model =
                new RobustPca(kept.Count, used.Length, values, run.Get(rank)!.Value) { Schedule = solver.Schedule };
            return chosenLoss?.AsLoss(new Fit(model, solver)) ?? model.Fit(solver.Options, solver.Token);
        });

        run.Save(
            (Out, stream => Write(stream, table, used, fit.LowRank)),
            (errors, stream => Write(stream, table, used, fit.Sparse)),
            Drawing(run, () => ImagePlots.LowRankAndErrors(values, used.Length, fit)));
        run.Show(
            fit.Result,
            json =>
            {
                json.Add("x", fit.LowRank);
                json.Add("rows", kept.Count);
                json.Add("columns", used.Select(column => column.Name));
                json.Add("left", fit.Left);
                json.Add("right", fit.Right);
                json.AddRows("ignoredEntries", fit.IgnoredEntries);
                json.AddDropped(kept);
            },
            screen =>
            {
                IEnumerable<int> largest =
                    fit.IgnoredEntries.OrderByDescending(entry => Math.Abs(fit.Sparse[entry])).Take(10);
                if (fit.IgnoredEntries.Length > 0)
                {
                    screen.Table(
                        ["Largest errors: row", "Column", "Value", "Low-rank value"],
                        largest.Select(Describe),
                        textColumns: 2);
                }

                screen.Fact("Matrix", $"{kept.Count:N0} × {used.Length:N0}, fitted with rank {run.Get(rank)}");
                screen.Fact("Ignored entries", $"{fit.IgnoredEntries.Length:N0} of {values.Length:N0}");
            });

        string[] Describe(int entry) =>
        [
            table.RowNames?[kept.InFile(entry / used.Length)] ?? $"{kept.InFile(entry / used.Length) + 1}",
            used[entry % used.Length].Name,
            Words.Number(values[entry]), Words.Number(fit.LowRank[entry]),
        ];
    }

    // The same shape as the input: its header and row names if it had them.
    private static void Write(Stream stream, Table table, Column[] used, double[] values)
    {
        IEnumerable<CsvColumn> numbers = used.Select(
            (column, place) => CsvColumn.OfNumbers(column.Name, row => values[(row * used.Length) + place]));
        CsvOutput.Write(
            stream,
            values.Length / used.Length,
            table.RowNames is null ? [.. numbers] : [CsvColumn.OfRows(table.RowNames, table.Kept), .. numbers],
            table.HasHeader);
    }

    private sealed record Fit(RobustPca Model, Solver Solver) : ILossJob<LowRankFit>
    {
        LowRankFit ILossJob<LowRankFit>.Run<TLoss>(TLoss loss) => Model.Fit(loss, Solver.Options, Solver.Token);
    }
}
