using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>
/// The horizontal and then the vertical differences of each channel in turn, with 0 past the edge. So the channels of
/// one difference are a strided group.
/// </summary>
internal sealed class ColourDifferences(int width, int height, int channels)
    : LinearOperator(2 * channels * width * height, channels * width * height)
{
    private readonly int _pixels = width * height;

    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        result.Clear();
        for (int channel = 0; channel < channels; channel++)
        {
            ReadOnlySpan<double> image = x.Slice(channel * _pixels, _pixels);
            Span<double> across = result.Slice(2 * channel * _pixels, _pixels);
            for (int first = 0; first < _pixels; first += width)
            {
                TensorPrimitives.Subtract(
                    image.Slice(first + 1, width - 1), image.Slice(first, width - 1), across[first..]);
            }

            TensorPrimitives.Subtract(image[width..], image[..^width], result[(((2 * channel) + 1) * _pixels)..]);
        }
    }

    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
    {
        result.Clear();
        for (int channel = 0; channel < channels; channel++)
        {
            Span<double> image = result.Slice(channel * _pixels, _pixels);
            for (int first = 0; first < _pixels; first += width)
            {
                Spread(y.Slice((2 * channel * _pixels) + first, width - 1), image.Slice(first, width));
            }

            Spread(y.Slice(((2 * channel) + 1) * _pixels, _pixels - width), image);
        }
    }

    /// <summary>Takes each difference from the pixel where it begins, and adds it where it ends.</summary>
    private static void Spread(ReadOnlySpan<double> differences, Span<double> pixels)
    {
        Span<double> begins = pixels[..differences.Length], ends = pixels[^differences.Length..];
        TensorPrimitives.Subtract(begins, differences, begins);
        TensorPrimitives.Add(ends, differences, ends);
    }
}
