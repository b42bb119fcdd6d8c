using System.Numerics;

namespace DcDsl.Models;

/// <summary>A factor times the differences of an image: horizontal, then vertical, with 0 past the edge.</summary>
internal sealed class Differences(int width, int height, double factor)
    : ComplexOperator(2 * width * height, width * height)
{
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        for (int line = 0; line < Inputs; line += width)
        {
            for (int i = line; i < line + width; i++)
            {
                result[i] = i + 1 < line + width ? factor * (x[i + 1] - x[i]) : 0;
                result[Inputs + i] = i + width < Inputs ? factor * (x[i + width] - x[i]) : 0;
            }
        }
    }

    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        result.Clear();
        AddEnds(y, factor, -factor, result);
    }

    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        AddEnds(weights, factor * factor, factor * factor, result);
        return true;
    }

    /// <summary>Adds each difference's value, times a factor, to the pixels at its head and at its tail.</summary>
    private void AddEnds<T>(ReadOnlySpan<T> values, double head, double tail, Span<T> pixels)
        where T : INumberBase<T>
    {
        (T atHead, T atTail) = (T.CreateTruncating(head), T.CreateTruncating(tail));
        for (int line = 0; line < Inputs; line += width)
        {
            for (int i = line; i + 1 < line + width; i++)
            {
                pixels[i + 1] += atHead * values[i];
                pixels[i] += atTail * values[i];
            }
        }

        for (int i = 0; i + width < Inputs; i++)
        {
            pixels[i + width] += atHead * values[Inputs + i];
            pixels[i] += atTail * values[Inputs + i];
        }
    }
}
