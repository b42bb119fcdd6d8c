using DcDsl.Cli.Output;
using DcDsl.Models;

namespace DcDsl.Cli.Solving;

/// <summary>Why a term has no standard error.</summary>
/// <param name="Code">For programs.</param>
/// <param name="Explanation">For people.</param>
internal sealed record Withheld(string Code, string Explanation)
{
    public static Withheld? For(NoErrorReason reason) => reason == NoErrorReason.None ? null : new(
        Words.Name(reason),
        reason switch
        {
            NoErrorReason.Penalised => "a penalty or --max-nonzeros biases the coefficients",
            NoErrorReason.Constrained => "held by a bound",
            NoErrorReason.Undetermined => "not determined by the data",
            NoErrorReason.NoDegreesOfFreedom => "no rows are left over to show the noise",
            NoErrorReason.NotAtMinimum => "the fit is not at a minimum",
            NoErrorReason.CoupledRows => "the loss ties the rows together",
            NoErrorReason.Unstable => "too many resamples did not settle it",
            _ => "the problem is too large",
        });
}

/// <summary>The standard errors of a fit, or why none were worked out.</summary>
internal sealed record ErrorOutcome(Uncertainty? Found, Withheld? Skipped = null)
{
    public ProfileInterval[]? Intervals { get; init; }
}

/// <summary>Works out standard errors: always if they were asked for, and otherwise where that is quick.</summary>
internal sealed record ErrorJob(UncertaintyOptions Options, PenaltyChoice Loss)
{
    // Factoring the design and inverting the factor take (rows + columns)·columns² steps. So many take under a second.
    private const double QuickWork = 2e8;

    /// <summary>Whether profile intervals are wanted too.</summary>
    public bool Profiles { get; init; }

    /// <summary>Refuses, before any work, a method that was asked for and does not suit the loss.</summary>
    public void CheckMethod(string option)
    {
        if (Profiles && Loss.AsLoss(new MethodProbe(new())) != UncertaintyMethod.Classical)
        {
            throw new InputException("--profile needs the loss to be squared, logistic or poisson.");
        }

        try
        {
            _ = Options.Method is null ? default : Loss.AsLoss(new MethodProbe(Options));
        }
        catch (ArgumentException refusal)
        {
            throw new InputException($"{option}: " + Enum.GetValues<UncertaintyMethod>().Aggregate(
                Tool.Reason(refusal),
                (text, method) => text.Replace($"{method}", Words.Name(method), StringComparison.Ordinal)));
        }
    }

    public ErrorOutcome Run(Regression model, RegressionOutcome outcome, int rows, CancellationToken token)
    {
        double columns = outcome.Fit.Coefficients.Length;
        bool isLarge = !Profiles && (rows + columns) * columns * columns > QuickWork;
        Withheld? skipped =
            outcome.IsPenalised ? Withheld.For(NoErrorReason.Penalised)
            : outcome.Fit.Result.Status == SolveStatus.NotFinite ? Withheld.For(NoErrorReason.NotAtMinimum)
            : Options.Method is null && Loss.AsLoss(new MethodProbe(Options)) is var method
                && (isLarge || method == UncertaintyMethod.Bootstrap)
                ? new("notRequested", $"they take longer; pass --standard-errors {Words.Name(method)}")
            : null;
        try
        {
            if (skipped is not null)
            {
                return new(Found: null, skipped);
            }

            token.ThrowIfCancellationRequested();
            return new(model.EstimateUncertainty(outcome.Fit, Options, token))
            {
                Intervals = Profiles ? model.Profile(outcome.Fit, cancellationToken: token) : null,
            };
        }
        catch (OperationCanceledException)
        {
            return new(Found: null, new Withheld("cancelled", "the run was interrupted"));
        }
    }

    /// <summary>
    /// Asks the library which method it takes for a loss, on a fit of two rows. The penalty spares it all other work.
    /// </summary>
    private sealed record MethodProbe(UncertaintyOptions Options) : ILossJob<UncertaintyMethod>
    {
        UncertaintyMethod ILossJob<UncertaintyMethod>.Run<TLoss>(TLoss loss)
        {
            // Two rows cannot be trimmed by many, and how many makes no difference to the method.
            loss = loss is TrimmedL1 { K: > 1 } ? (TLoss)(object)new TrimmedL1(1) : loss;
            var model = new Regression(new DenseMatrix(2, 1, [0, 1]), [1, 2]);
            RegressionFit fit = model.Fit(loss, new Squared(), new SolveOptions { MaxIterations = 0, Starts = 1 });
            return model.EstimateUncertainty(fit, Options).Method;
        }
    }
}
