using System.ComponentModel;
using DcDsl.CompilerServices;

namespace DcDsl.Curves;

/// <summary>The base of problems whose terms run tapes.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TapeProblem : Problem
{
    private protected TapeProblem(Term term)
        : base(new AdaptiveSchedule(), new Backtracking(), unknowns: null, term)
    {
    }

    private protected TapeProblem(BlockType[] blocks, Term term)
        : base(blocks, new AdaptiveSchedule(), new Backtracking(), term)
    {
    }

    /// <inheritdoc/>
    protected sealed override double Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations) =>
        BacktrackOnTerms(surrogate, squaredGradientNorm, ref evaluations);

    /// <summary>The columns that a residual reads: the curve's, y, and 1/σ if there is one.</summary>
    private protected static double[][] DataOf(double[][] columns, double[] y, double[]? sigma) =>
        sigma is null ? [.. columns, y] : [.. columns, y, Array.ConvertAll(sigma, size => 1 / size)];

    private protected static Term TermOf(Curve curve, Loss loss, RowMap map, Residuals residuals, double[][] data)
    {
        string[] names = [.. curve.Columns, "y", "sigma"];
        (bool hasCounts, bool hasSigma) = (loss.Kind == LossKind.Counts, data.Length == names.Length);
        bool isAffine = !hasCounts && residuals.Of(CountForm.None, hasSigma).IsAffine;
        RowData[] columns = [.. data.Select((values, k) => new RowData(names[k], values))];
        return loss.Kernel(
            new("Fit", map, isAffine ? FormulaShape.Affine : FormulaShape.General, columns) { HasCounts = hasCounts },
            form => residuals.Of(form, hasSigma));
    }

    private protected void Weigh(Observations data)
    {
        if (data.Weights is { } weights)
        {
            Terms[0].SetRowWeights(weights);
        }
    }
}
