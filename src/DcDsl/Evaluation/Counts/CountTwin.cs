using DcDsl.CompilerServices;

namespace DcDsl.Evaluation;

/// <summary>A problem of counts in another form, on the same data.</summary>
internal sealed class CountTwin
{
    // A row whose mean is not yet above 0 is pulled towards its count with this much more weight.
    private const double LiftWeight = 10;

    private readonly Evaluator _original;

    private CountTwin(Evaluator sum, CountForm form, IEnumerable<Term> further)
    {
        _original = sum;
        Sum = sum.Twin([.. sum.Terms.Select(Copy), .. further]);

        Term Copy(Term term) => term.HasCounts() ? term.Copy(term.Settings.InForm(form)) : term.Copy();
    }

    public Evaluator Sum { get; }

    /// <summary>Least squares, with about the variance that each count shows. Any mean will do for that.</summary>
    public static CountTwin Squares(Evaluator sum) => new(sum, CountForm.Miss, []);

    /// <summary>
    /// The likelihood, with a constraint in place of the kink at which the mean of a count of 0 is 0.
    /// </summary>
    public static CountTwin Constrained(Evaluator sum) =>
        new(sum, CountForm.UnguardedDeviance, sum.Terms.Where(CountRows.HasCounts).Select(MeanConstraint.For));

    /// <summary>
    /// Catches up with the weights, the penalties and the bounds of the original, and moves to its point.
    /// </summary>
    public void Begin()
    {
        for (int k = 0, further = _original.Terms.Length; k < _original.Terms.Length; k++)
        {
            (Term term, TermSettings own) = (_original.Terms[k], Sum.Terms[k].Settings);
            Sum.Terms[k].TakePenalty(term);
            if (term.HasCounts())
            {
                TermSettings? limits = further < Sum.Terms.Length ? Sum.Terms[further++].Settings : null;
                for (int i = 0; i < term.Rows; i++)
                {
                    (double weight, double count) = (term.Settings.RowWeights[i], own.Counts()[i]);
                    own.RowWeights[i] = own.CountForm == CountForm.Miss ? weight / (count + 1) : weight;
                    limits?.RowWeights[i] = weight * term.Weight > 0 && count == 0 ? 1 : 0;
                }

                own.Weight = term.Weight;
                limits?.Weight = 1;
            }
        }

        Sum.Domain.TakeBounds(_original.Domain);
        Sum.MoveTo(_original.X.Span);
    }

    /// <summary>Raises the weight of each row whose likelihood the original has just found not finite.</summary>
    public void Stress()
    {
        for (int k = 0; k < _original.Terms.Length; k++)
        {
            Term term = _original.Terms[k];
            for (int i = 0; i < term.Rows && term.HasCounts(); i++)
            {
                Sum.Terms[k].Settings.RowWeights[i] *= double.IsFinite(term.Sweep.Residuals[i]) ? 1 : LiftWeight;
            }
        }
    }
}
