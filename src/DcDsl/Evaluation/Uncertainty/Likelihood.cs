namespace DcDsl.Evaluation;

/// <summary>A loss that is a multiple of a negative log-likelihood, and so has classical errors.</summary>
/// <param name="Factor">The multiple.</param>
/// <param name="HasKnownScale">Whether the model fixes the size of the noise, and the residuals need not.</param>
internal readonly record struct Likelihood(double Factor, bool HasKnownScale)
{
    // Factors that are this close differ by rounding alone.
    private const double SameFactor = 1e-12;

    public static Likelihood? Of(Term term) => term.BoxedPenalty switch
    {
        Squared squared => new(term.Weight * squared.Lambda, HasKnownScale: false),
        Logistic logistic => new(term.Weight * logistic.Lambda, HasKnownScale: true),
        ILogLikelihood known when LossRows.HasCurvature(term) => new(term.Weight * known.Lambda, HasKnownScale: true),
        _ => null,
    };

    /// <summary>
    /// The likelihood of several terms, if they are of one kind. Unequal factors on squares state relative precisions;
    /// on a known scale they leave no likelihood.
    /// </summary>
    public static Likelihood? Of(Term[] terms) =>
        terms.Length > 0 && Of(terms[0]) is { } first && Array.TrueForAll(terms, term => first.Admits(Of(term)))
            ? first
            : null;

    private bool Admits(Likelihood? other) => other is { } next
        && next.HasKnownScale == HasKnownScale
        && (!HasKnownScale || Math.Abs(next.Factor - Factor) <= SameFactor * Factor);
}
