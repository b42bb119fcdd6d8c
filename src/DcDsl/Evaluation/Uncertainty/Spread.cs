using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;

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

    /// <summary>Replaces C with PCP, where P takes out what would leave a sphere.</summary>
    public void Project(Spheres spheres)
    {
        int size = Covariance.GetLength(0);
        Column line = Column.Allocate(size);
        for (int at = 0; at < size * size; at++)
        {
            (int j, int k) = Math.DivRem(at, size);
            Covariance[Math.Min(j, k), Math.Max(j, k)] = Covariance[Math.Max(j, k), Math.Min(j, k)];
        }

        for (int pass = 0; pass < 2 * size; pass++)
        {
            for (int k = 0; k < size; k++)
            {
                line[k] = Entry(pass, k);
            }

            spheres.Project(line);
            for (int k = 0; k < size; k++)
            {
                Entry(pass, k) = line[k];
            }
        }

        line.KeepAlive();

        ref double Entry(int pass, int k) => ref pass < size ? ref Covariance[pass, k] : ref Covariance[k, pass - size];
    }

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
