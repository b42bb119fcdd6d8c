using System.Numerics.Tensors;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Independent rows that span the gradients of some equalities, by Gram–Schmidt. Rows and columns are equilibrated
/// first, so that no decision rests on a unit.
/// </summary>
internal sealed class TieBasis
{
    // A row of which less is left beside the others follows from them, and a smaller entry is rounding.
    private const double LeastShare = 1e-9;
    private const double LeastEntry = 1e-14;

    // An unknown is fixed if all but this share of its squared axis lies in the span.
    private const double FixedShare = 1e-13;

    private readonly double[] _spanned;

    /// <summary>Takes the rows over, and leaves the held unknowns out.</summary>
    public TieBasis(List<double[]> rows, bool[] held)
    {
        double[] scales = new double[held.Length], free = Array.ConvertAll(held, isHeld => isHeld ? 0.0 : 1);
        foreach (double[] row in rows)
        {
            TensorPrimitives.Multiply<double>(row, free, row);
            Normalise(row);
            TensorPrimitives.MaxMagnitude<double>(scales, row, scales);
        }

        (scales, _spanned) = (Array.ConvertAll(scales, scale => scale == 0 ? 1 : scale), new double[held.Length]);
        List<double[]> basis = [];
        foreach (double[] row in rows)
        {
            Checkpoint.Pass((double)rows.Count * rows.Count * held.Length);
            TensorPrimitives.Divide<double>(row, scales, row);
            Normalise(row);

            // The second pass removes the rounding of the first.
            foreach (double[] other in basis.Concat(basis))
            {
                TensorPrimitives.MultiplyAdd<double>(other, -TensorPrimitives.Dot<double>(other, row), row, row);
            }

            if (Normalise(row) > LeastShare)
            {
                basis.Add(row);
                TensorPrimitives.MultiplyAdd<double>(row, row, _spanned, _spanned);
            }
        }

        Rows = [.. basis.Select(row => row.Zip(scales, Unscaled).ToArray())];

        static double Unscaled(double entry, double scale) => Math.Abs(entry) > LeastEntry ? entry * scale : 0;
    }

    public double[][] Rows { get; }

    /// <summary>Whether every direction that keeps the equalities leaves an unknown as it is.</summary>
    public bool Fixes(int unknown) => _spanned[unknown] >= 1 - FixedShare;

    private static double Normalise(double[] row)
    {
        double length = TensorPrimitives.Norm<double>(row);
        TensorPrimitives.Divide<double>(row, length > 0 ? length : 1, row);
        return length;
    }
}
