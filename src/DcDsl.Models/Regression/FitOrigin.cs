namespace DcDsl.Models;

/// <summary>What a fit keeps so that its problem can be posed again. It keeps none of the data alive.</summary>
/// <param name="ModelKey">Stands for the model that made the fit.</param>
internal abstract record FitOrigin(object ModelKey)
{
    /// <summary>Whether the fit's ignored rows were left out before the solve, and not by its loss.</summary>
    public bool IsRefit { get; init; }

    /// <summary>For an MM-estimate, what holds its errors, which allow for the error of its scale.</summary>
    public MmEstimate? Robust { get; init; }

    public abstract Family Family { get; }

    /// <summary>Whether the loss is <see cref="ChiSquared"/>.</summary>
    public abstract bool HasKnownSigmas { get; }

    /// <summary>The problem in the data's units, in a form that suits the method.</summary>
    public abstract Problem Pose(Regression model, UncertaintyMethod? method);
}

/// <summary>The origin of a fit under a loss and a penalty.</summary>
internal sealed record FitOrigin<TLoss, TPenalty>(object ModelKey, TLoss Loss, TPenalty Penalty) : FitOrigin(ModelKey)
    where TLoss : struct, IPenalty<TLoss>
    where TPenalty : struct, IPenalty<TPenalty>
{
    /// <summary>Whether the penalty chose the columns, which it does whatever the model's penalty weights.</summary>
    public bool IsSubset { get; init; }

    public override Family Family => Design.FamilyOf<TLoss>();

    public override bool HasKnownSigmas => Loss is ChiSquared;

    /// <summary>
    /// Standardising changes only what the penalty sees. Under a penalty no errors are given, so it can be left out.
    /// </summary>
    public override Problem Pose(Regression model, UncertaintyMethod? method)
    {
        if (model.Standardize && Penalty is AtLeast or AtMost or EqualTo or Between or Simplex or Ball)
        {
            throw new ArgumentException(
                "A constraint on standardised coefficients has no standard errors in the data's units. " +
                "Use Lower and Upper, or leave Standardize off.");
        }

        Design design = Design.For<TLoss>(model, standardize: false);
        design = IsSubset ? design with { PenaltyWeights = null } : design;
        return method == UncertaintyMethod.Bootstrap && Loss is Poisson poisson
            ? PooledCountProblem<TPenalty>.For(design, poisson, Penalty)
            : new Fitter<TLoss, TPenalty>(design, Loss, Penalty).Problem;
    }
}
