using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>The row-major entries of Σ gainₖ·uₖvₖᵀ, as a map of x = (u₁, v₁, u₂, v₂, …).</summary>
internal sealed class FactorProduct(int height, int width, double[] gains)
    : SmoothMap(height * width, checked((height + width) * gains.Length))
{
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < height; i++)
        {
            Span<double> row = result.Slice(i * width, width);
            for (int k = 0; k < gains.Length; k++)
            {
                TensorPrimitives.MultiplyAdd(x[Right(k)], gains[k] * x[Left(k, i)], row, row);
            }
        }
    }

    /// <summary>gainₖ·(Wvₖ, Wᵀuₖ) for weights W.</summary>
    public override void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < height; i++)
        {
            ReadOnlySpan<double> row = weights.Slice(i * width, width);
            for (int k = 0; k < gains.Length; k++)
            {
                result[Left(k, i)] = gains[k] * TensorPrimitives.Dot(row, x[Right(k)]);
                TensorPrimitives.MultiplyAdd(row, gains[k] * x[Left(k, i)], result[Right(k)], result[Right(k)]);
            }
        }
    }

    /// <summary>U and V, both row-major, with the gains taken into V.</summary>
    public (double[] Left, double[] Right) Factors(double[] x) =>
        (Table(height, (i, k) => x[Left(k, i)]), Table(width, (j, k) => gains[k] * x[Left(k, height + j)]));

    private int Left(int k, int row) => k * (height + width) + row;

    private Range Right(int k) => Left(k, height)..Left(k + 1, 0);

    private double[] Table(int rows, Func<int, int, double> entry) =>
        [.. Enumerable.Range(0, rows * gains.Length).Select(i => entry(i / gains.Length, i % gains.Length))];
}
