using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>The row-major entries of UVᵀ, as a map of x = (U, Vᵀ), both row-major.</summary>
internal sealed class FactorProduct(int height, int width, int rank)
    : SmoothMap(height * width, checked((height + width) * rank))
{
    public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < height; i++)
        {
            Span<double> row = result.Slice(i * width, width);
            for (int k = 0; k < rank; k++)
            {
                TensorPrimitives.MultiplyAdd(x[Right(k)], x[i * rank + k], row, row);
            }
        }
    }

    /// <summary>(WV, UᵀW) for weights W.</summary>
    public override void JacobianTransposeProduct(
        ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
    {
        result.Clear();
        for (int i = 0; i < height; i++)
        {
            ReadOnlySpan<double> row = weights.Slice(i * width, width);
            for (int k = 0; k < rank; k++)
            {
                result[i * rank + k] = TensorPrimitives.Dot(row, x[Right(k)]);
                TensorPrimitives.MultiplyAdd(row, x[i * rank + k], result[Right(k)], result[Right(k)]);
            }
        }
    }

    /// <summary>U and V, both row-major.</summary>
    public (double[] Left, double[] Right) Factors(double[] x) =>
        (x[..(height * rank)], [.. Enumerable.Range(0, width * rank).Select(i => x[Right(i % rank).Start.Value + i / rank])]);

    /// <summary>Where column k of V lies in x.</summary>
    private Range Right(int k) => (height * rank + k * width)..(height * rank + (k + 1) * width);
}
