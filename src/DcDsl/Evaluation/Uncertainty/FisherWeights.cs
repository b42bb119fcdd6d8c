using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>The Fisher information of counts, Σ ∇m∇mᵀ/m, from the rows of their deviance residuals z.</summary>
internal sealed class FisherWeights(Term term)
{
    // A mean is taken as at least this, whose inverse can still be squared.
    private const double LeastMean = 1e-100;

    // This near to its count, a mean has the information of its residual to as many digits.
    private const double NearShare = 1e-7;

    // A mean below this at a count of 0 is as good as 0. Such rows hold an unknown if they give it all but this share
    // of its information.
    private const double ZeroMean = 1e-6;
    private const double HeldShare = 1e-4;

    public double[] Means { get; } = CountRows.Means(term);

    /// <summary>The unknowns that would make a mean negative if they moved, as a background of 0 would.</summary>
    /// <param name="information">The factored information.</param>
    /// <param name="variance">The entry of its inverse for each unknown.</param>
    public static IEnumerable<int> FindHeld(Information information, Func<int, double> variance)
    {
        Column part = information.Sum.Gradient;
        double[] squares = new double[part.Length];
        foreach (LossRows loss in information.Losses)
        {
            Column others =
                Column.CopyOf([.. loss.Weights.Select((weight, i) => loss.Fisher?.IsZero(i) == true ? 0 : weight)]);
            new Jacobian(loss.Term.Map).ColumnSquares(others, part);
            others.KeepAlive();
            TensorPrimitives.Add<double>(squares, part.Span, squares);
        }

        return Enumerable.Range(0, squares.Length).Where(
            j => squares[j] < HeldShare * information.Squares[j] && squares[j] * variance(j) < HeldShare);
    }

    /// <summary>1/m over the square of dz/dm.</summary>
    public double Factor(int row, double z)
    {
        (double mean, double count) = (Means[row], term.Settings.Counts()[row]);
        return count == 0 ? z * z / Math.Max(Math.Abs(mean), LeastMean)
            : Math.Abs(mean - count) <= NearShare * count ? 1
            : Math.Max(mean, 0) * Math.Pow(z / (mean - count), 2);
    }

    private bool IsZero(int row) => Means[row] < ZeroMean && term.Settings.Counts()[row] == 0;
}
