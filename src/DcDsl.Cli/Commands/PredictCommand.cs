using System.CommandLine;
using DcDsl.Cli.Files;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class PredictCommand : FileCommand
{
    private readonly Argument<string> model = Make.File("MODEL", "What fit, regress or classify wrote with --save");
    private readonly Argument<string> file = Make.File("FILE", "The rows to predict, with the model's columns");
    private readonly Option<bool> dropMissing = Make.DropMissing("a missing value in a column of the model");
    private readonly Option<bool> bands =
        Make.Flag("--bands", "Add a regression's 95% confidence and prediction bands. A curve always has them.");
    private readonly TableOptions tables = new();

    public PredictCommand()
        : base(
            "predict",
            "Apply a saved fit to new rows.",
            "Columns are found by name, in any order. If the target is among them, the error is reported too.",
            "model.json new.csv --out predictions.csv")
    {
        Add(model);
        Add(file);
        Out.Description = "Write each row's prediction, as CSV.";
        Array.ForEach<Option>([dropMissing, bands, Out, Json, .. tables.All], Add);
    }

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(model), arguments.GetValue(file)];

    protected override void Execute(Run run)
    {
        SavedModel saved = Load(run.Terminal, run.Get(model));
        if (run.Get(bands) && !saved.HasBands)
        {
            throw new InputException(
                $"--bands: {Terminal.NameOf(run.Get(model))} has none. A regression is saved with them if it has " +
                "standard errors, and at most 100 coefficients.");
        }

        var reader = new DatasetReader(run.Terminal, tables.Read(run.Arguments))
        {
            Target = saved.Target,
            Offset = saved.Offset,
            Fitted = ModelColumns.In(saved, Terminal.NameOf(run.Get(model))),
            Labels = saved.HasClasses ? ClassLabels.Known(saved.PositiveLabel, saved.NegativeLabel) : null,
            IsPredicting = true,
            DropsMissing = run.Get(dropMissing),
        };
        var report = new PredictionReport(saved, reader.Read(run.Get(file)), run.Get(bands));
        run.Save((Out, report.WriteRows));
        run.Show(report.WriteTo, report.WriteTo);
        if (report.Overflows is [_, ..] rows)
        {
            string fault = saved.Kind == ModelKind.Curve ? "not finite" : "too large for a double";
            run.Terminal.Warn($"rows whose prediction is {fault}: {Output.Words.Rows(rows)}.");
        }
    }

    private static SavedModel Load(Terminal terminal, string path)
    {
        using var input = InputFile.Open(terminal, path);
        try
        {
            return SavedModel.Load(input.Seekable(Limits.ModelBytes, "a saved model"));
        }
        catch (Exception fault) when (fault is InvalidDataException or NotSupportedException)
        {
            throw new InputException($"{input.Name}: {fault.Message}");
        }
    }
}
