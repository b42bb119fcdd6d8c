using System.Buffers;
using System.Numerics;

namespace DcDsl.Models;

/// <summary>The Fourier transform of an image, with frequency 0 moved to row height/2 and column width/2.</summary>
internal sealed class CentredTransform(int width, int height)
    : ComplexOperator(Require.Shape(width, height), width * height)
{
    private readonly FourierTransform _transform = new(width, height);

    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        _transform.Apply(x, result);
        Roll(result, height / 2, width / 2);
    }

    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        Complex[] rolled = ArrayPool<Complex>.Shared.Rent(Inputs);
        y.CopyTo(rolled);
        Roll(rolled.AsSpan(0, Inputs), (height + 1) / 2, (width + 1) / 2);
        _transform.ApplyAdjoint(rolled.AsSpan(0, Inputs), result);
        ArrayPool<Complex>.Shared.Return(rolled);
    }

    private static void Rotate(Span<Complex> values, int distance)
    {
        values.Reverse();
        values[..distance].Reverse();
        values[distance..].Reverse();
    }

    private void Roll(Span<Complex> image, int down, int right)
    {
        Rotate(image, down * width);
        for (int line = 0; line < image.Length; line += width)
        {
            Rotate(image.Slice(line, width), right);
        }
    }
}
