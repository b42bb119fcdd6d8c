using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class PhaseCommand : ToolCommand
{
    private readonly Option<string?> matrix =
        Make.Text("--matrix", "FILE", "A, with a row for each measurement.", required: true);
    private readonly Option<string?> measurements =
        Make.Text("--measurements", "FILE", "b, the measured intensities.", required: true);
    private readonly Option<string?> start =
        Make.Text("--start", "FILE", "The x to start from. [default: search for one]");
    private readonly PenaltyOption loss = new("--loss", "The loss", fallback: "l1");
    private readonly TableOptions tables = new();

    public PhaseCommand()
        : base(
            "phase",
            "Recover a signal, up to its sign, from intensities with outliers.",
            "Minimises loss((Ax)² − b).",
            "--matrix A.csv --measurements b.csv --loss capped:beta=1000") =>
        Define(
            [matrix, measurements, loss, start],
            "Write x, one number a line.",
            "Draw x, the residuals and the convergence.",
            tables);

    protected override string?[] Inputs(ParseResult arguments) =>
        [arguments.GetValue(matrix), arguments.GetValue(measurements), arguments.GetValue(start)];

    protected override void Execute(Run run)
    {
        PenaltyChoice chosenLoss = loss.Read(run.Arguments);
        ReadOptions options = tables.Read(run.Arguments);
        DenseMatrix a = ReadMatrix(run.Terminal, run.Get(matrix)!, options);
        double[] b = ReadVector(run.Terminal, run.Get(measurements)!, options, a.Rows, "row");
        string? startPath = run.Get(start);
        double[] x = startPath is null
            ? new double[a.Columns]
            : ReadVector(run.Terminal, startPath, options, a.Columns, "column");
        chosenLoss.CheckFor(loss.Name, a.Rows, "measurements");

        (Term term, SolveResult result) = run.Solve(solver =>
        {
            Problem problem = chosenLoss.AsLoss(new Create(a, b));
            problem.Schedule = solver.Schedule;
            return (problem.Terms[0], startPath is null
                ? problem.Search(x, solver.Options, solver.Token)
                : problem.Solve(x, solver.Options, solver.Token));
        });

        int[] ignored = term.IgnoredRows(x);
        run.CheckIgnored(ignored.Length, b.Length);
        CsvColumn[] columns = [CsvColumn.OfNumbers("x", row => x[row])];
        run.Save(
            (Out, stream => CsvOutput.Write(stream, x.Length, columns, header: false)),
            Drawing(run, () =>
                PhasePlot.Draw(x, term.Residuals(x), ignored, run.Trace.BestStart(result.Starts), result.Objective)));
        run.Show(
            result,
            json =>
            {
                json.Add("x", x);
                json.AddRows("ignoredRows", ignored);
            },
            screen =>
            {
                screen.Table(["Entry", "x"], x.Select((value, index) => new[] { $"{index + 1}", Words.Number(value) }));
                screen.Fact("Ignored rows", Words.Rows(ignored));
            });
    }

    private static DenseMatrix ReadMatrix(Terminal terminal, string path, ReadOptions options)
    {
        using Table table = Table.Open(terminal, path, options);
        var all = new Selection(table.NumericColumns());
        table.Read(all);
        return table.ToMatrix(all);
    }

    private static double[] ReadVector(Terminal terminal, string path, ReadOptions options, int length, string line)
    {
        DenseMatrix values = ReadMatrix(terminal, path, options with { ExpectsOneColumn = true });
        string name = Terminal.NameOf(path);
        if (Math.Min(values.Rows, values.Columns) > 1)
        {
            throw new InputException($"{name} has {values.Columns} columns of numbers, but must have one, or one row.");
        }

        int count = values.Rows * values.Columns;
        return count == length
            ? [.. Enumerable.Range(0, count).Select(index => values[index / values.Columns, index % values.Columns])]
            : throw new InputException(
                $"{name} has {Words.Count(count, "number")}, but the matrix has {Words.Count(length, line)}.");
    }

    private sealed record Create(DenseMatrix Matrix, double[] Measurements) : ILossJob<Problem>
    {
        Problem ILossJob<Problem>.Run<TLoss>(TLoss loss) => new PhaseRetrieval<TLoss>(Matrix, Measurements, loss);
    }
}
