using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl.Evaluation;

/// <summary>
/// The rows of one loss at the current point. With l a row of the term's map, the row's gradient is its score times l,
/// and its Gauss–Newton matrix is its curvature times llᵀ. Each component of a vector is a row here.
/// </summary>
internal sealed class LossRows
{
    public LossRows(Term term)
    {
        (Term, Map, Fisher) = (term, term.Map, term.HasCounts() ? new(term) : null);
        (Scores, Curvatures, Weights) = (new double[term.Length], new double[term.Length], new double[term.Length]);
        term.Observe(0);
        List<int> ignored = [];
        term.Smoother.FindIgnored(term.State, ignored);
        IsUsed = [.. term.Settings.RowWeights.Span.ToArray().Select(weight => weight > 0)];
        ignored.ForEach(row => Leave(row));
        Softenings = new double[term.Rows];
        if (HasCurvature(term))
        {
            Differentiate();
        }

        term.Read(0);
        (Residuals, Derivatives) = (term.Sweep.Residuals.Span.ToArray(), term.Sweep.Derivatives.Span.ToArray());
        for (int i = 0; i < term.Length; i++)
        {
            double weight = term.Weight * term.Settings.RowWeights[i], gain = Derivatives[i] * Derivatives[i];
            Curvatures[i] = IsUsed[i] ? gain * Curvatures[i] : 0;
            Weights[i] = !IsUsed[i] ? 0
                : term.Smoother.IsLinear ? weight
                : HasCurvature(term) ? Math.Abs(Curvatures[i]) * (Fisher?.Factor(i, Residuals[i]) ?? 1)
                : weight * gain;
        }
    }

    public Term Term { get; }

    /// <summary>The term's map, or a copy whose products have more digits.</summary>
    public RowMap Map { get; set; }

    /// <summary>Set for counts, whose weights are then those of their Fisher information.</summary>
    public FisherWeights? Fisher { get; }

    /// <summary>Whether each row has weight, and is neither trimmed nor past a cap.</summary>
    public bool[] IsUsed { get; }

    public double[] Residuals { get; }

    /// <summary>The derivatives of the formula.</summary>
    public double[] Derivatives { get; }

    /// <summary>Zeros, for a loss with no second derivative.</summary>
    public double[] Scores { get; }

    /// <summary>Zeros likewise. They can be negative.</summary>
    public double[] Curvatures { get; }

    /// <summary>For each vector, what multiplies ggᵀ in its matrix, where g is its gradient.</summary>
    public double[] Softenings { get; }

    /// <summary>How firmly each row holds the unknowns: the size of its curvature, or a stand-in for it.</summary>
    public double[] Weights { get; }

    public bool IsFinite => Require.FirstNotFinite(Residuals) < 0 && Require.FirstNotFinite(Weights) < 0;

    /// <summary>
    /// Whether a penalty's second derivative is its curvature times its kept share. The slope of a capped square jumps,
    /// and the curvature of a difference leaves out g.
    /// </summary>
    public static bool HasCurvature(Term term) =>
        term.Smoother is { IsSmooth: true, HasConcavePart: false } || term.BoxedPenalty is Cauchy or Tukey;

    /// <summary>Adds Σ (curvature·llᵀ + factor·ggᵀ)·v, where g is the gradient of a whole row of data.</summary>
    /// <param name="v">A direction.</param>
    /// <param name="result">Receives the product.</param>
    /// <param name="curvatures">One for each component, or none.</param>
    /// <param name="factors">One for each row of data, one for all, or none.</param>
    public void AddProduct(Column v, Column result, ReadOnlySpan<double> curvatures, double[] factors)
    {
        Column image = Term.Scratch;
        Map.Image(v, image);
        for (int i = 0, rows = Term.Rows; i < rows; i++)
        {
            double pull = 0;
            for (int at = i; at < image.Length && factors.Length > 0; at += rows)
            {
                pull += factors[i % factors.Length] * Scores[at] * image[at];
            }

            for (int at = i; at < image.Length; at += rows)
            {
                image[at] = IsUsed[at] ? (pull * Scores[at]) + (curvatures is [] ? 0 : curvatures[at] * image[at]) : 0;
            }
        }

        Map.AddTranspose(image, result);
    }

    /// <summary>The sum of the used rows l, each times a factor.</summary>
    public Column Combine(Func<int, double> factor)
    {
        Column result = Column.Allocate(Map.Domain.Unknowns), factors = Term.Scratch;
        for (int i = 0; i < factors.Length; i++)
        {
            factors[i] = IsUsed[i] ? factor(i) : 0;
        }

        Map.AddTranspose(factors, result);
        return result;
    }

    private void Leave(int row)
    {
        for (int at = row; at < Term.Length; at += Term.Rows)
        {
            IsUsed[at] = false;
        }
    }

    private void Differentiate()
    {
        Term.Smoother.Augmented(Term.State);
        Term.WriteAdjoint();
        Term.Sweep.Adjoint.Span.CopyTo(Scores);
        Column second = Term.Map.Domain.RowScratch.Slice(0, Term.Rows);
        RowState rows = Term.Smoother.ByRow(Term.State);
        Term.Smoother.OfRows.Curvature(rows, second);
        for (int i = 0; i < Term.Rows; i++)
        {
            // Across a vector, the curvature is the slope over the length.
            double weight = Term.Weight * rows.Weights[i], along = Term.Weight * rows.Counted(i) * second[i];
            double slope = weight * rows.Slopes[i];
            bool turns = Term.Width > 1 && slope * slope > 0;
            double across = turns ? slope / rows.Residuals[i] : along;
            Softenings[i] = turns ? (along - across) / (slope * slope) : 0;
            for (int at = i; at < Term.Length; at += Term.Rows)
            {
                Curvatures[at] = across;
            }
        }
    }
}
