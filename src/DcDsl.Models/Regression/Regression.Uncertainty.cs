namespace DcDsl.Models;

// How well the data determine a fit.
public sealed partial class Regression
{
    /// <summary>Stands for this model in its fits, which must not keep its data alive.</summary>
    internal object Key { get; } = new();

    /// <summary>
    /// The standard errors, covariance and intervals of a fit, in the data's units: the coefficients in order, and then
    /// the intercept if there is one. None is given under a penalty or after <c>FitAtMost</c>, nor for a coefficient on
    /// a bound. Those of a <see cref="Refit"/> take its choice of rows as known.
    /// </summary>
    /// <param name="fit">A fit that this model made.</param>
    /// <param name="options">The method, and the size and seed of a bootstrap.</param>
    /// <param name="cancellationToken">Ends a bootstrap with an <see cref="OperationCanceledException"/>.</param>
    public Uncertainty EstimateUncertainty(
        RegressionFit fit, UncertaintyOptions? options = null, CancellationToken cancellationToken = default)
    {
        FitOrigin origin = OriginOf(fit);
        if (origin.Robust is { } robust && options?.Method is null or UncertaintyMethod.Sandwich)
        {
            return robust.Uncertainty;
        }

        // The classical method is the one that sees a likelihood with no maximum.
        options = fit.IsSeparable ? null : options;
        return Pose(fit, options?.Method).EstimateUncertainty(Unknowns(fit), options, cancellationToken);
    }

    /// <summary>The table of a fit: named coefficients with errors and tests, correlations, AIC and BIC.</summary>
    /// <param name="fit">A fit that this model made.</param>
    /// <param name="names">One for each column. The default is x0, x1 and so on.</param>
    /// <param name="uncertainty">Its errors, if they are not to be found by the default method.</param>
    public FitReport Report(RegressionFit fit, IReadOnlyList<string>? names = null, Uncertainty? uncertainty = null)
    {
        Problem problem = Pose(fit);
        if (names is not null && names.Count != fit.Coefficients.Length)
        {
            throw new ArgumentException("There must be one name for each column.", nameof(names));
        }

        names = names is not null && Intercept ? [.. names, problem.UnknownNames[^1]] : names;
        return new(problem, Unknowns(fit), names, uncertainty ?? EstimateUncertainty(fit))
        {
            LogLikelihood = fit.LogLikelihood,
        };
    }

    /// <summary>
    /// The profile-likelihood interval of each coefficient, and then of the intercept. They need squares or a
    /// likelihood, and no penalty.
    /// </summary>
    /// <param name="fit">A fit that this model made.</param>
    /// <param name="level">The confidence, between 0 and 1.</param>
    /// <param name="cancellationToken">Ends the work with an <see cref="OperationCanceledException"/>.</param>
    public ProfileInterval[] Profile(
        RegressionFit fit, double level = 0.95, CancellationToken cancellationToken = default)
    {
        (Problem problem, double[] x) = (Pose(fit), Unknowns(fit));
        ProfileLikelihood profile = new(problem, x);
        return [.. x.Select((_, j) => profile.Interval(j, level, cancellationToken))];
    }

    private FitOrigin OriginOf(RegressionFit fit) =>
        (fit ?? throw new ArgumentNullException(nameof(fit))).Origin is { } origin && origin.ModelKey == Key
            ? origin
            : throw new ArgumentException("The fit was made by another model. Ask the one that made it.", nameof(fit));

    private Problem Pose(RegressionFit fit, UncertaintyMethod? method = null) =>
        OriginOf(fit).Pose(fit.Origin!.IsRefit ? Without(fit.IgnoredRows) : this, method);

    private double[] Unknowns(RegressionFit fit) => Intercept ? [.. fit.Coefficients, fit.Intercept] : fit.Coefficients;
}
