using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace DcDsl.Models;

/// <summary>Multiplies each entry by a factor of its own, as a phase plate or a pupil does.</summary>
public sealed class MaskOperator : ComplexOperator
{
    private readonly ReadOnlyMemory<Complex> _factors;

    /// <summary>Keeps the factors, and makes no copy of them.</summary>
    public MaskOperator(ReadOnlyMemory<Complex> factors)
        : base(factors.Length, factors.Length)
    {
        Require.Finite(factors.Span, nameof(factors));
        _factors = factors;
    }

    /// <inheritdoc/>
    public override void Apply(ReadOnlySpan<Complex> x, Span<Complex> result) => Multiply(x, 1, adds: false, result);

    /// <inheritdoc/>
    public override void ApplyAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result) =>
        Multiply(y, -1, adds: false, result);

    /// <inheritdoc/>
    public override void AddAdjoint(ReadOnlySpan<Complex> y, Span<Complex> result) =>
        Multiply(y, -1, adds: true, result);

    /// <inheritdoc/>
    [MethodImpl(Quad.HotLoop)]
    public override bool TryAddColumnSquares(ReadOnlySpan<double> weights, Span<double> result)
    {
        CheckProduct(result, weights);
        ReadOnlySpan<Complex> factors = _factors.Span;
        for (int i = 0; i < factors.Length; i++)
        {
            (double real, double imaginary) = (factors[i].Real, factors[i].Imaginary);
            result[i] += weights[i] * ((real * real) + (imaginary * imaginary));
        }

        return true;
    }

    /// <summary>Multiplies by the factors, with their imaginary parts times a sign.</summary>
    [MethodImpl(Quad.HotLoop)]
    private void Multiply(ReadOnlySpan<Complex> source, double sign, bool adds, Span<Complex> result)
    {
        CheckProduct(source, result);
        ReadOnlySpan<Complex> factors = _factors.Span;
        ReadOnlySpan<Vector256<double>> a = MemoryMarshal.Cast<Complex, Vector256<double>>(factors);
        ReadOnlySpan<Vector256<double>> b = MemoryMarshal.Cast<Complex, Vector256<double>>(source)[..a.Length];
        Span<Vector256<double>> c = MemoryMarshal.Cast<Complex, Vector256<double>>(result)[..a.Length];
        var signs = Vector256.Create(-sign, sign, -sign, sign);
        for (int i = 0; i < a.Length; i++)
        {
            Quad doubled = Quad.Transpose(a[i], a[i]);
            Vector256<double> crossed = Vector256.Shuffle(b[i], Vector256.Create(1, 0, 3, 2)) * signs;
            Vector256<double> product = Vector256.MultiplyAddEstimate(doubled.Imaginary, crossed, doubled.Real * b[i]);
            c[i] = adds ? c[i] + product : product;
        }

        if (factors.Length % 2 != 0)
        {
            Complex product = source[^1] * new Complex(factors[^1].Real, sign * factors[^1].Imaginary);
            result[^1] = adds ? result[^1] + product : product;
        }
    }
}
