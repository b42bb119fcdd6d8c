using System.Numerics.Tensors;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>
/// A Gaussian blur of a row-major image, cut off at four standard deviations, with the image mirrored at its edges.
/// Threads may share it.
/// </summary>
public sealed class GaussianBlur : LinearOperator
{
    private const double LargestSigma = 100;
    private const int TileWidth = 1024;

    private readonly int _width;
    private readonly int _height;
    private readonly int _radius;
    private readonly double[] _kernel;

    /// <summary>A blur whose standard deviation is <paramref name="sigma"/> pixels, above 0 and at most 100.</summary>
    public GaussianBlur(int width, int height, double sigma)
        : base(Require.Shape(width, height), width * height)
    {
        if (sigma is not (> 0 and <= LargestSigma))
        {
            throw new ArgumentOutOfRangeException(
                nameof(sigma),
                Invariant($"The blur is {sigma} but must be above 0 and at most {LargestSigma} pixels."));
        }

        (_width, _height, _radius) = (width, height, (int)(4 * sigma + 0.5));
        IEnumerable<int> offsets = Enumerable.Range(-_radius, 2 * _radius + 1);
        _kernel = [.. offsets.Select(k => Math.Exp(-Math.Pow(k / sigma, 2) / 2))];
        TensorPrimitives.Divide(_kernel, TensorPrimitives.Sum<double>(_kernel), _kernel);
    }

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<double> x, Span<double> result)
    {
        ArgumentOutOfRangeException.ThrowIfNotEqual(x.Length, Columns);
        ArgumentOutOfRangeException.ThrowIfNotEqual(result.Length, Rows);
        if (x.Overlaps(result))
        {
            throw new ArgumentException("The result may not overlap the image.", nameof(result));
        }

        Span<double> line = stackalloc double[Math.Min(_width, TileWidth) + 2 * _radius];
        for (int row = 0; row < _height; row++)
        {
            for (int start = 0; start < _width; start += TileWidth)
            {
                Span<double> tile = result.Slice(row * _width + start, Math.Min(TileWidth, _width - start));
                BlurVertically(x, row, start - _radius, line[..(tile.Length + 2 * _radius)]);
                tile.Clear();
                for (int k = 0; k < _kernel.Length; k++)
                {
                    TensorPrimitives.MultiplyAdd(line.Slice(k, tile.Length), _kernel[k], tile, tile);
                }
            }
        }
    }

    /// <summary>The same as <see cref="Apply"/>: an even kernel with mirrored edges is a symmetric matrix.</summary>
    public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result) => Apply(y, result);

    private static int Mirror(int index, int length)
    {
        int folded = (int)((index < 0 ? -1L - index : index) % (2L * length));
        return folded < length ? folded : length - 1 - (folded - length);
    }

    /// <summary>
    /// Fills a line with a row of the vertical blur, from a first column that may lie outside the image.
    /// </summary>
    private void BlurVertically(ReadOnlySpan<double> image, int row, int first, Span<double> line)
    {
        int from = Math.Max(first, 0), to = Math.Min(first + line.Length, _width);
        Span<double> inside = line[(from - first)..(to - first)];
        inside.Clear();
        for (int k = 0; k < _kernel.Length; k++)
        {
            int source = Mirror(row + k - _radius, _height) * _width + from;
            TensorPrimitives.MultiplyAdd(image.Slice(source, inside.Length), _kernel[k], inside, inside);
        }

        for (int column = first; column < from; column++)
        {
            line[column - first] = line[Mirror(column, _width) - first];
        }

        for (int column = to; column < first + line.Length; column++)
        {
            line[column - first] = line[Mirror(column, _width) - first];
        }
    }
}
