using System.CommandLine;
using DcDsl.Cli.Fit;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Curves;

namespace DcDsl.Cli.Commands;

internal sealed class FitCommand : ToolCommand
{
    private readonly Argument<string> file = Make.File("FILE", "A table with the model's columns and the target");
    private readonly CurveOptions model = new();
    private readonly CurveColumnOptions columns = new();
    private readonly Option<string[]?> share = Make.Repeated(
        "--share", "NAME", "With --by: a parameter that all groups have in common.", "a name", text => text);
    private readonly Option<bool> orthogonal =
        Make.Flag("--orthogonal", "x has errors as large as y's. With --sigma-x this is implied.");
    private readonly Option<string?> stack = Make.Text(
        "--stack",
        "FILE",
        "Fit each series on a .npy array's last axis, or each pixel of a TIFF's pages, in place of a target.");
    private readonly Option<string?> mask =
        Make.Text("--mask", "FILE", "With --stack: an array or an image that is 0 where nothing is to be fitted.");
    private readonly Option<bool> search = Make.Flag("--search", "Look beyond the minimum that the starts lead to.");
    private readonly Option<bool> profile = Make.Flag("--profile", "Add 95% profile-likelihood intervals.");
    private readonly Option<string?> errors =
        Make.Text("--out-errors", "FILE", "With --stack: write the standard errors, as --out does the parameters.");
    private readonly SaveOption save = new();
    private readonly TableOptions tables = new();

    public FitCommand()
        : base(
            "fit",
            "Fit a curve, given as a formula or as components, to a table, its groups or a stack.",
            "Minimises loss((model − target)/sigma). Starts that are not given are guessed from the data.",
            "decay.csv --target y --model \"a*exp(-k*t) + c\" --derive \"half=log(2)/k\" --plot fit.png")
    {
        Add(file);
        Define(
            [columns.Target, .. model.All, .. columns.Others, orthogonal, share, stack, mask, search, profile],
            "Write each row's fit, or each group's parameters, as CSV; or a stack's parameters as .npy.",
            "Draw the fit over its residuals, a panel for each group, or a map of each parameter.",
            tables);
    }

    protected override Option<string?>[] OtherOutputs => [errors, save];

    protected override string?[] Inputs(ParseResult arguments) =>
        [arguments.GetValue(file), arguments.GetValue(stack), arguments.GetValue(mask)];

    protected override void Execute(Run run)
    {
        CheckCombination(run);
        CurveTable data = columns.Read(run, run.Get(file), tables.Read(run.Arguments), model, run.Get(stack) is null);
        if (run.Get(stack) is { } path)
        {
            FitStack(run, data, SeriesStack.Read(run.Terminal, path, run.Get(mask), data));
        }
        else if (data.Groups is not null)
        {
            FitGroups(run, data);
        }
        else
        {
            FitOne(run, data);
        }
    }

    private static BatchOptions Many(SolveOptions options, IProgress<int> progress) => new()
    {
        Tolerance = options.Tolerance,
        MaxIterations = options.MaxIterations,
        Seed = options.Seed,
        Starts = options.Starts,
        Threads = options.Threads,
        Progress = progress,
    };

    private void CheckCombination(Run run)
    {
        Option across = IsGiven(orthogonal) ? orthogonal : columns.SigmaX;
        (Option Option, Option Needed)[] needs = [(share, columns.By), (mask, stack), (errors, stack)];
        (Option Option, Option[] Others)[] clashes =
        [
            (stack, [columns.Target, columns.By, columns.Weights, across, search, profile, save, model.Derive]),
            (columns.By, [across, search]),
            (across, [columns.Weights, search, model.Robust]),
            (model.Robust, [model.Loss, profile]),
        ];
        IEnumerable<string> faults =
        [
            .. needs.Where(pair => IsGiven(pair.Option) && !IsGiven(pair.Needed))
                .Select(pair => $"{pair.Option.Name} needs {pair.Needed.Name}."),
            .. clashes.Where(pair => IsGiven(pair.Option) && pair.Others.Any(IsGiven))
                .Select(pair => $"{pair.Option.Name} cannot be used with {pair.Others.First(IsGiven).Name}."),
            .. new[] { Out, errors }.Where(output => IsGiven(stack) && !IsNpy(run.Get(output)))
                .Select(output => $"{output.Name}: with --stack, {run.Get(output)} must end in .npy."),
        ];
        string? fault = run.Schedule is PowerSchedule ? "fit has only the adaptive schedule."
            : run.Get(profile) && !model.IsLikelihood(run) ? "--profile needs the loss to be squared or poisson."
            : faults.FirstOrDefault();
        if (fault is not null)
        {
            throw new InputException(fault);
        }

        static bool IsNpy(string? name) =>
            name is null or "-" || name.EndsWith(".npy", StringComparison.OrdinalIgnoreCase);

        bool IsGiven(Option option) => run.Arguments.GetResult(option) is { Implicit: false };
    }

    private void FitOne(Run run, CurveTable data)
    {
        Curve curve = data.Curve;
        CurveReport report = run.Solve(solver =>
        {
            (SolveOptions options, CancellationToken token) = (solver.Options, solver.Token);
            CurveFit fit = run.Get(orthogonal) || data.SigmaX is not null
                ? curve.FitOrthogonal(data.Columns[0], data.Y, null, data.SigmaX, data.Sigma, options, token)
                : run.Get(search) ? curve.Search(data.Columns, data.Y, null, data.Sigma, data.Weights, options, token)
                : curve.Fit(data.Columns, data.Y, null, data.Sigma, data.Weights, options, token);
            return new CurveReport(data, fit, run.Get(profile), token);
        });
        report.RefuseIfNotFinite();
        if (report.Fit.Status is SolveStatus.Cancelled or SolveStatus.NotFinite)
        {
            run.Withhold(save, "the fit did not finish");
        }

        run.CheckIgnored(report.Fit.IgnoredRows.Length, data.Y.Length);
        run.Save(
            (Out, stream => FitColumns.WriteRows(stream, data, report.Fit)),
            save.Of(report.Fit, data.TargetName),
            Drawing(run, () => CurvePlot.Draw(data, report.Fit)));
        run.Show(report.Fit.Result, report.WriteTo, report.WriteTo);
        ExtremeValues.Warn(run.Terminal, report.Fit.Result, data);
    }

    private void FitGroups(Run run, CurveTable data)
    {
        string[] shared = [.. (run.Get(share) ?? []).SelectMany(Split)];
        if (run.Get(save) is not null && data.Curve.Columns.Append(data.TargetName).Contains(data.GroupName))
        {
            throw new InputException("--save needs --by to name a column that is neither the target nor in --model.");
        }

        FitCounter counter = new(data.Groups!.Distinct().Count());
        GroupsReport report = run.Solve(Fit, counter.Describe);
        if (report.Fits.Any(fit => fit.Status == SolveStatus.Cancelled)
            || report.Fits.All(fit => fit.Status == SolveStatus.NotFinite))
        {
            run.Withhold(save, "the fits did not finish");
        }

        run.Save(
            (Out, report.WriteRows),
            save.Of(report.Fits, data.TargetName, data.GroupName),
            Drawing(run, () => CurvePlot.Draw(data, report.Fits)));
        run.Show(report.WriteTo, report.WriteTo);
        report.Tally.Warn(run.Terminal);

        string[] Split(string names) =>
            data.Curve.Parameters.Contains(names) ? [names] : names.Split(',', StringSplitOptions.TrimEntries);

        GroupsReport Fit(Solver solver)
        {
            (BatchOptions options, CancellationToken token) = (Many(solver.Options, counter), solver.Token);
            CurveFit[] fits = data.Curve.FitGroups(
                data.Columns, data.Y, data.Groups!, shared, null, data.Sigma, data.Weights, options, token);
            CurveReport[] groups = Array.ConvertAll(fits, fit => new CurveReport(data, fit, run.Get(profile), token));
            return new(data, groups, isJoint: shared.Length > 0);
        }
    }

    private void FitStack(Run run, CurveTable data, SeriesStack series)
    {
        FitCounter counter = new(series.Places.Length);
        CurveBatch batch = run.Solve(
            solver => data.Curve.FitMany(
                data.Columns, series.Y, null, data.Sigma,
                Many(solver.Options, counter) with { StandardErrors = run.Get(errors) is not null }, solver.Token),
            counter.Describe);
        StackReport report = new(data.Curve, series, batch);
        run.Save(
            (Out, stream => report.Write(stream, batch.Values)),
            (errors, stream => report.Write(stream, batch.StandardErrors)),
            Drawing(run, () => StackPlot.Draw(data.Curve.Parameters, report.Maps(batch.Values))));
        run.Show(report.WriteTo, report.WriteTo);
        report.Tally.Warn(run.Terminal);
    }
}
