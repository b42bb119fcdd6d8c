using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>Sorts the terms of a problem into those whose rows are observations, and the penalties.</summary>
internal sealed class TermRoles
{
    public TermRoles(Evaluator sum)
    {
        Term[] terms = Array.FindAll(sum.Terms, Counts);
        Term[] linear = Array.FindAll(terms, term => term is { IsAffine: true, Smoother.IsLinear: true });
        Losses = FindLosses([.. terms.Except(linear)]);
        Likelihood = Evaluation.Likelihood.Of(Losses);
        LinearParts = HasKnownScale ? Array.FindAll(linear, term => HasData(term) || MixesUnknowns(term)) : [];
        IsPenalised = terms.Length > Losses.Length + LinearParts.Length;
    }

    public Term[] Losses { get; }

    /// <summary>Terms such as −Σ yη that complete a log-likelihood. They have a gradient, and no curvature.</summary>
    public Term[] LinearParts { get; }

    public Likelihood? Likelihood { get; }

    public bool HasKnownScale => Likelihood is { HasKnownScale: true };

    public bool IsPenalised { get; }

    /// <summary>The method that was asked for, if it applies, or else the first that does.</summary>
    public UncertaintyMethod Choose(UncertaintyOptions options)
    {
        UncertaintyMethod first = Likelihood is not null ? UncertaintyMethod.Classical
            : Array.TrueForAll(Losses, LossRows.HasCurvature) ? UncertaintyMethod.Sandwich
            : UncertaintyMethod.Bootstrap;
        UncertaintyMethod method = options.Method ?? first;
        string? need = method switch
        {
            _ when method == first => null,
            UncertaintyMethod.Classical => "a squared loss or a log-likelihood",
            _ when method < first => "a smooth loss",
            _ when LinearParts is [var part, ..] => $"the whole loss of a row in one term, but {part.Name} is a part",
            _ => null,
        };
        return need is null
            ? method
            : throw new ArgumentException($"The {method} method needs {need}. Use {first}.", nameof(options));
    }

    /// <summary>Whether a term adds anything to the objective. No other is looked at.</summary>
    private static bool Counts(Term term) =>
        term is { Weight: > 0, Smoother.IsConstraint: false }
        && term.Smoother.Steepness(1) > 0
        && term.Settings.RowWeights.Span.ContainsAnyExcept(0);

    /// <summary>Every term that holds data against a model; failing those, the first with either.</summary>
    private static Term[] FindLosses(Term[] terms)
    {
        Term[] full = Array.FindAll(terms, term => HasData(term) && MixesUnknowns(term));
        return full.Length > 0 ? full : [.. terms.Where(HasData).Concat(terms.Where(MixesUnknowns)).Take(1)];
    }

    /// <summary>The rows of a log-likelihood are observations even with no data, as counts of 0 are.</summary>
    private static bool HasData(Term term) =>
        term.Settings.DataRows is not null || (term.BoxedPenalty is ILogLikelihood or Logistic && MixesUnknowns(term));

    private static bool MixesUnknowns(Term term) => term.Map.Structure > Structure.Grid;
}
