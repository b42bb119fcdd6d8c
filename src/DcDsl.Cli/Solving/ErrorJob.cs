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
internal sealed record ErrorOutcome(Uncertainty? Found, Withheld? Skipped = null);

/// <summary>Works out standard errors: always if they were asked for, and otherwise where that is quick.</summary>
internal sealed record ErrorJob(UncertaintyOptions Options, bool IsAskedFor)
{
    // Factoring the design and inverting the factor take (rows + columns)·columns² steps. So many take under a second.
    private const double QuickWork = 2e8;

    public ErrorOutcome Run(Regression model, RegressionOutcome outcome, int rows, CancellationToken token)
    {
        double columns = outcome.Fit.Coefficients.Length;
        bool isSlow = Options.Method == UncertaintyMethod.Bootstrap || (rows + columns) * columns * columns > QuickWork;
        Withheld? skipped =
            outcome.IsPenalised ? Withheld.For(NoErrorReason.Penalised)
            : outcome.Fit.Result.Status == SolveStatus.NotFinite ? Withheld.For(NoErrorReason.NotAtMinimum)
            : isSlow && !IsAskedFor
                ? new("notRequested", $"they take longer; pass --standard-errors {Words.Name(Options.Method!.Value)}")
            : null;
        try
        {
            return new(skipped is null ? model.EstimateUncertainty(outcome.Fit, Options, token) : null, skipped);
        }
        catch (OperationCanceledException)
        {
            return new(Found: null, new Withheld("cancelled", "the run was interrupted"));
        }
    }
}
