using System.CommandLine;
using DcDsl.Cli.Output;
using DcDsl.Cli.Plots;
using DcDsl.Cli.Solving;
using DcDsl.Cli.Tables;
using DcDsl.Models;

namespace DcDsl.Cli.Commands;

internal sealed class RegressCommand : ToolCommand
{
    private const int MostLambdas = 10_000;

    private readonly DatasetOptions dataset = new();
    private readonly BoundOptions bounds = new();
    private readonly ErrorOptions errors = new();
    private readonly PenaltyOption loss =
        new("--loss", "The loss", fallback: "squared", [.. PenaltySyntax.General, "logistic", "poisson"]);
    private readonly Option<bool> robust =
        Make.Flag("--robust", "Pass outliers by, with no scale to choose: the MM-estimate.");
    private readonly PenaltyOption penalty =
        new("--penalty", "The penalty on the coefficients, by default none", fallback: null);
    private readonly Option<int?> maxNonzeros =
        Make.Whole("--max-nonzeros", "K", "Use at most K of the columns.", least: 0);
    private readonly Option<string?> weights =
        Make.Text("--weights", "COL", "The column of row weights; n is then their sum.");
    private readonly Option<string?> sigma =
        Make.Text("--sigma", "COL", "The known standard deviation of each target. The errors are then absolute.");
    private readonly Option<string?> offset = Make.Text(
        "--offset", "COL", "A column to add to each row's prediction, such as the logarithm of a count's exposure.");
    private readonly Option<bool> standardize =
        Make.Flag("--standardize", "Penalise the coefficients of columns scaled to variance 1.");
    private readonly Option<bool> noIntercept = Make.Flag("--no-intercept", "Hold c at 0.");
    private readonly Option<bool> refit =
        Make.Flag("--refit", "After a robust fit, report least squares on the rows that it explains.");
    private readonly Option<bool> path = Make.Flag("--path", "Fit the penalty at a falling sequence of lambdas.");
    private readonly Option<int?> pathLength =
        Make.Whole("--path-length", "N", "How many lambdas a path has. [default: 100]", least: 1, MostLambdas);
    private readonly Option<double[]?> lambdas =
        Make.Numbers("--lambdas", "A,B", "The lambdas of the path, in any order.");
    private readonly Option<int?> folds =
        Make.Whole("--cv", "K", "Choose lambda from the path by K-fold cross-validation.", least: 2);
    private readonly Option<bool> oneError =
        Make.Flag("--one-se", "With --cv, take the largest lambda within one standard error of the best.");
    private readonly Option<string?> fitted = Make.Text("--fitted", "FILE", "Write each row's fitted value, as CSV.");
    private readonly SaveOption save = new();

    public RegressCommand()
        : base(
            "regress",
            "Fit a robust, sparse, logistic or Poisson regression.",
            "Minimises loss(Xw + c − y)/n + penalty(w). The logistic loss takes two labels as its target, and " +
            "the poisson loss counts.",
            "data.csv --target price --loss trimmed:k=4 --plot fit.png")
    {
        Add(dataset.File);
        Define(
            [
                .. dataset.All, loss, robust, penalty, maxNonzeros, .. bounds.All, weights, sigma, offset,
                standardize, noIntercept, refit, path, pathLength, lambdas, folds, oneError, .. errors.All,
            ],
            "Write the coefficients and their errors, or with --path the coefficients at every lambda, as CSV.",
            "Draw the fit with its outliers, its residuals and its coefficients, or the path.",
            dataset.Table);
    }

    protected override Option<string?>[] OtherOutputs => [fitted, save];

    protected override string?[] Inputs(ParseResult arguments) => [arguments.GetValue(dataset.File)];

    protected override void Execute(Run run)
    {
        PenaltyChoice chosenLoss =
            run.Get(robust) ? PenaltySyntax.Parse(robust.Name, "tukey", ["tukey"]) : loss.Read(run.Arguments);
        PenaltyChoice chosenPenalty = penalty.Read(run.Arguments);
        RegressionPlan plan = ReadPlan(run, chosenLoss);
        chosenLoss = run.Get(sigma) is null ? chosenLoss : KnownSigmas(run, chosenLoss);
        ErrorJob? errorJob = errors.Read(run, plan.Refits ? PenaltySyntax.LeastSquares : chosenLoss);
        DatasetReader reader = dataset.CreateReader(run, chosenLoss is PenaltyChoice<Logistic>) with
        {
            Weights = run.Get(weights) ?? run.Get(sigma),
            HasSigmas = run.Get(sigma) is not null,
            Offset = run.Get(offset),
            HasCounts = chosenLoss is PenaltyChoice<Poisson>,
        };
        Dataset data = reader.Read(run.Get(dataset.File));
        save.Check(run, data);
        chosenLoss.CheckFor(loss.Name, data.Rows, "rows");
        chosenPenalty.CheckFor(penalty.Name, data.Names.Count, "columns");
        (double[]? lower, double[]? upper) = bounds.Read(run, data.Names, plan.MaxNonzeros < data.Names.Count);

        RegressionOutcome outcome = run.Solve(solver =>
        {
            var model = new Regression(data.Features, data.Targets)
            {
                Intercept = !run.Get(noIntercept),
                Standardize = run.Get(standardize),
                RowWeights = data.Weights,
                Offsets = data.Offsets,
                Lower = lower,
                Upper = upper,
                Schedule = solver.Schedule,
            };
            RegressionOutcome found = chosenLoss.AsLoss(chosenPenalty, new RegressionJob(model, plan, solver));
            return found with { Errors = errorJob?.Run(model, found, data.Rows, solver.Token) };
        });

        if (outcome.Finished is { } finished)
        {
            run.CutShort(finished);
        }

        if (outcome.IsUnfitted)
        {
            run.Withhold(
                save, $"the run was interrupted before {(plan.Folds is null ? "a fit" : "a fold")} was finished");
        }

        run.CheckIgnored(outcome.Fit.IgnoredRows.Length, data.Rows);
        var report = new RegressionReport(data, outcome, hasIntercept: !run.Get(noIntercept));
        bool writesPath = run.Get(path) || outcome is { Path: not null, Validation: null };
        run.Save(
            (Out, writesPath ? report.WritePath : report.WriteCoefficients),
            (fitted, report.WriteFitted),
            save.Of(data, outcome.Fit, outcome.Errors?.Found),
            Drawing(run, () => Draw(data, outcome)));
        run.Show(outcome.Result, report.WriteTo, report.WriteTo);
        ExtremeValues.Warn(run.Terminal, outcome.Result, data);
        if (report.DependentColumns.Any())
        {
            run.Terminal.Warn(
                $"dependent columns: {SafeText.List(report.DependentColumns)}. The fitted values are right, but " +
                $"other coefficients give the same{(lower is null ? "" : ", if the bounds allow them")}. " +
                "Leave one out with --columns, or add a --penalty.");
        }

        if (outcome.Fit.IsSeparable)
        {
            run.Terminal.Warn(
                (data.HasCounts ? "the columns single out rows whose counts are all 0" : "the classes are separable") +
                (lower is null
                    ? ", so no best fit exists: the size of the coefficients means nothing. " +
                        "An l1 or squared --penalty gives one."
                    : ", and no bound holds the fit back: the size of the coefficients means nothing. " +
                        "Tighten the bounds, or add an l1 or squared --penalty."));
        }
    }

    private static Figure Draw(Dataset data, RegressionOutcome outcome) => outcome.Path is null
        ? RegressionPlot.Draw(data, outcome.Fit, outcome.Errors?.Found)
        : PathPlot.Draw(data, outcome);

    private PenaltyChoice<ChiSquared> KnownSigmas(Run run, PenaltyChoice chosenLoss) =>
        chosenLoss is PenaltyChoice<Squared> squares && (run.Get(weights) ?? run.Get(penalty)) is null
        && run.Get(maxNonzeros) is null
            ? new(squares.Lambda, lambda => new ChiSquared(lambda))
            : throw new InputException(
                "--sigma is for plain least squares, so it cannot go with another loss, --weights, --penalty or " +
                "--max-nonzeros. For those, pass 1/sigma² as --weights.");

    private RegressionPlan ReadPlan(Run run, PenaltyChoice chosenLoss)
    {
        double[]? given = run.Get(lambdas) is [_, ..] values ? values : null;
        var plan = new RegressionPlan
        {
            MaxNonzeros = run.Get(maxNonzeros),
            HasPath = run.Get(path) || run.Get(pathLength) is not null || given is not null
                || run.Get(folds) is not null,
            PathLength = run.Get(pathLength) ?? 100,
            Lambdas = given,
            Folds = run.Get(folds),
            PrefersSparser = run.Get(oneError),
            Refits = run.Get(refit),
            FindsScale = run.Get(robust),
        };
        string? fault = plan switch
        {
            { FindsScale: true } when (run.Get(loss) ?? run.Get(penalty)) is not null || plan.MaxNonzeros is not null
                || plan.HasPath || run.Schedule is PowerSchedule =>
                "--robust is a whole method, so it cannot go with --loss, --penalty, --max-nonzeros, a path or " +
                "--schedule power.",
            { HasPath: true, MaxNonzeros: not null } => "--max-nonzeros cannot go with a path or --cv.",
            { HasPath: true } when run.Get(penalty) is null => "A path or --cv needs a --penalty, such as l1 or mcp.",
            { Lambdas: not null } when run.Get(pathLength) is not null => "Give --lambdas or --path-length, not both.",
            { PrefersSparser: true, Folds: null } => "--one-se needs --cv.",
            { Refits: true }
                when chosenLoss is PenaltyChoice<Squared> or PenaltyChoice<Logistic> or PenaltyChoice<Poisson> =>
                "--refit needs a robust --loss, such as l1 or trimmed:k=4.",
            { Refits: true } when run.Get(penalty) is not null || plan.MaxNonzeros is not null =>
                "--refit is least squares on every column, so it cannot go with --penalty or --max-nonzeros.",
            _ => null,
        };
        if (plan.HasPath && penalty.StatesLambda(run.Arguments))
        {
            run.Terminal.Note("the path sets lambda, so the one in --penalty is not used.");
        }

        return fault is null ? plan : throw new InputException(fault);
    }
}
