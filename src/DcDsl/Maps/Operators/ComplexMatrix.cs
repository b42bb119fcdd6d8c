using System.Numerics;
using System.Runtime.InteropServices;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl;

/// <summary>A dense complex matrix. It keeps its own copy of the entries.</summary>
public sealed class ComplexMatrix : ComplexOperator
{
    // The real and the imaginary part of each column in turn. A complex product is two real ones with it.
    private readonly DenseMatrix _parts;

    /// <summary>Copies values given row by row.</summary>
    public ComplexMatrix(int rows, int columns, Complex[] rowMajorValues)
        : base(Require.AtLeast(rows, 1), Require.AtLeast(columns, 1))
    {
        ArgumentNullException.ThrowIfNull(rowMajorValues);
        if ((long)rows * columns != rowMajorValues.Length)
        {
            throw new ArgumentException(
                Require.Text($"rowMajorValues has {rowMajorValues.Length} entries, ") +
                Require.Text($"but {rows}×{columns} needs {(long)rows * columns}."),
                nameof(rowMajorValues));
        }

        ReadOnlySpan<double> parts = MemoryMarshal.Cast<Complex, double>(rowMajorValues);
        _parts = Require.FirstNotFinite(parts) is int at and >= 0
            ? throw Require.NotFinite(
                nameof(rowMajorValues), $"{at / 2}: row {at / Columns}, column {at / 2 % columns}", parts[at])
            : new DenseMatrix(rows, Columns, parts);
    }

    /// <summary>One entry.</summary>
    public Complex this[int row, int column] =>
        new(_parts[row, 2 * Require.Index(column, Inputs)], _parts[row, (2 * column) + 1]);

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result)
    {
        CheckProduct(x, result);
        using Borrowed<double> inputs = new(2 * Columns), outputs = new(Rows);
        Span<double> forReal = inputs.Span[..Columns], forImaginary = inputs.Span[Columns..];
        for (int j = 0; j < x.Length; j++)
        {
            forReal[2 * j] = forImaginary[(2 * j) + 1] = x[j].Real;
            (forReal[(2 * j) + 1], forImaginary[2 * j]) = (-x[j].Imaginary, x[j].Imaginary);
        }

        Span<double> real = outputs.Span[..Outputs], imaginary = outputs.Span[Outputs..];
        _parts.Apply(forReal, real);
        _parts.Apply(forImaginary, imaginary);
        for (int i = 0; i < result.Length; i++)
        {
            result[i] = new(real[i], imaginary[i]);
        }
    }

    /// <inheritdoc/>
    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result)
    {
        CheckProduct(result, y);
        using Borrowed<double> inputs = new(2 * Columns), outputs = new(Rows);
        Span<double> real = outputs.Span[..Outputs], imaginary = outputs.Span[Outputs..];
        for (int i = 0; i < y.Length; i++)
        {
            (real[i], imaginary[i]) = (y[i].Real, y[i].Imaginary);
        }

        Span<double> ofReal = inputs.Span[..Columns], ofImaginary = inputs.Span[Columns..];
        _parts.ApplyTranspose(real, ofReal);
        _parts.ApplyTranspose(imaginary, ofImaginary);
        for (int j = 0; j < result.Length; j++)
        {
            result[j] = new(ofReal[2 * j] + ofImaginary[(2 * j) + 1], ofImaginary[2 * j] - ofReal[(2 * j) + 1]);
        }
    }

    /// <inheritdoc/>
    public override unsafe bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        fixed (double* first = weights)
        {
            for (int j = 0; j < Columns; j++)
            {
                result[j / 2] += _parts.Storage.Squares(j, Column.Over(first, Outputs), 0);
            }
        }

        GC.KeepAlive(this);
        return true;
    }
}
