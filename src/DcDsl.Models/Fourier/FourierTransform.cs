using System.Numerics;
using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>
/// The unitary discrete Fourier transform of a signal or of a row-major image, of any size, with frequency 0 first.
/// </summary>
public sealed class FourierTransform : ComplexOperator
{
    // The work space of a longer line would not fit an array.
    private const int LongestSide = 1 << 24;

    private readonly Axis _rows;
    private readonly Axis? _columns;
    private readonly bool _isInverse;

    /// <summary>The transform of an image, or with a height of 1 that of a signal.</summary>
    public FourierTransform(int width, int height = 1)
        : base(Require.Shape(width, height), width * height)
    {
        ArgumentOutOfRangeException.ThrowIfGreaterThan(width, LongestSide);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(height, LongestSide);
        var row = LineTransform.For(width);
        _rows = new(row, height, width, 1);
        _columns = height > 1 ? new(height == width ? row : LineTransform.For(height), width, 1, width) : null;
        Inverse = new(this);
    }

    private FourierTransform(FourierTransform forward)
        : base(forward.Outputs, forward.Inputs) =>
        (_rows, _columns, _isInverse, Inverse) = (forward._rows, forward._columns, true, forward);

    /// <summary>The transform that undoes this one.</summary>
    public FourierTransform Inverse { get; }

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        _rows.Transform(x, result, _isInverse);
        _columns?.Transform(result, result, _isInverse);
    }

    /// <inheritdoc/>
    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result) => Inverse.Apply(y, result);

    /// <inheritdoc/>
    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        TensorPrimitives.Add(result, TensorPrimitives.Sum(weights) / Outputs, result);
        return true;
    }
}
