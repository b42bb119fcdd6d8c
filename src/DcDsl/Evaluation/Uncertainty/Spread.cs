using System.Numerics.Tensors;
using System.Runtime.InteropServices;

namespace DcDsl.Evaluation;

/// <summary>What a method finds at a minimum.</summary>
/// <param name="Covariance">The entries with column ≤ row.</param>
/// <param name="Unstable">The unknowns whose entries mean nothing.</param>
internal sealed record Spread(double[,] Covariance, int[] Unstable)
{
    /// <summary>
    /// A point this many standard errors from the minimum is plainly not there. A converged solve of ten million rows
    /// is still nearer.
    /// </summary>
    public const double PlainDistance = 0.5;

    /// <summary>Adds scale·vvᵀ to the entries with column ≤ row.</summary>
    public static void AddSquare(double[,] matrix, double scale, ReadOnlySpan<double> v)
    {
        for (int j = 0; j < v.Length; j++)
        {
            Span<double> row = MemoryMarshal.CreateSpan(ref matrix[j, 0], j + 1);
            TensorPrimitives.MultiplyAdd(v[..(j + 1)], scale * v[j], row, row);
        }
    }
}
