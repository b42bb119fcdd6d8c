using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Cuts a rectangle out of a row-major image. Its adjoint pads with zeros.</summary>
public sealed class WindowOperator : ComplexOperator
{
    private readonly int _start;
    private readonly int _width;
    private readonly int _imageWidth;

    /// <summary>The rectangle whose top left corner is at a row and a column, counted from 0.</summary>
    public WindowOperator(int imageWidth, int imageHeight, int row, int column, int width, int height)
        : base(Require.Shape(width, height), Require.Shape(imageWidth, imageHeight))
    {
        if (row < 0 || column < 0 || row > imageHeight - height || column > imageWidth - width)
        {
            throw new ArgumentException(
                Invariant($"A window of {height} rows and {width} columns at row {row}, column {column} ") +
                Invariant($"does not fit an image of {imageHeight} rows and {imageWidth} columns."));
        }

        (_start, _width, _imageWidth) = ((row * imageWidth) + column, width, imageWidth);
    }

    private int Height => Outputs / _width;

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        for (int row = 0; row < Height; row++)
        {
            x.Slice(_start + (row * _imageWidth), _width).CopyTo(result[(row * _width)..]);
        }
    }

    /// <inheritdoc/>
    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        result.Clear();
        Add(y, result);
    }

    /// <inheritdoc/>
    public override void AddAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result) => Add(y, result);

    /// <inheritdoc/>
    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        Add(weights, result);
        return true;
    }

    private void Add<T>(ReadOnlySpan<T> window, Span<T> image)
        where T : struct
    {
        CheckProduct(image, window);
        for (int row = 0; row < Height; row++)
        {
            Span<double> line = MemoryMarshal.Cast<T, double>(image.Slice(_start + (row * _imageWidth), _width));
            TensorPrimitives.Add(line, MemoryMarshal.Cast<T, double>(window.Slice(row * _width, _width)), line);
        }
    }
}
