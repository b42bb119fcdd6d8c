using System.Numerics;
using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using System.Runtime.Intrinsics.X86;

namespace DcDsl.Models;

/// <summary>One entry of each of four lines that are transformed together, so that no butterfly shuffles.</summary>
internal readonly record struct Quad(Vector256<double> Real, Vector256<double> Imaginary)
{
    public const int Count = 4;

    /// <summary>Part of a loop body.</summary>
    public const MethodImplOptions Inline = MethodImplOptions.AggressiveInlining;

    /// <summary>Optimised at its first call, because unoptimised code makes a call of every operator.</summary>
    public const MethodImplOptions HotLoop = MethodImplOptions.AggressiveOptimization | MethodImplOptions.NoInlining;

    /// <summary>i times the conjugate. Doing that before and after a transform inverts it.</summary>
    public Quad Swapped
    {
        [MethodImpl(Inline)]
        get => new(Imaginary, Real);
    }

    [MethodImpl(Inline)]
    public static Quad operator +(Quad a, Quad b) => new(a.Real + b.Real, a.Imaginary + b.Imaginary);

    [MethodImpl(Inline)]
    public static Quad operator -(Quad a, Quad b) => new(a.Real - b.Real, a.Imaginary - b.Imaginary);

    [MethodImpl(Inline)]
    public static Quad operator *(Quad a, Vector256<double> factor) => new(a.Real * factor, a.Imaginary * factor);

    [MethodImpl(Inline)]
    public static Quad operator *(Quad a, in Complex factor)
    {
        Vector256<double> real = Vector256.Create(factor.Real), imaginary = Vector256.Create(factor.Imaginary);
        return new(
            Fma.IsSupported
                ? Fma.MultiplyAddNegated(a.Imaginary, imaginary, a.Real * real)
                : Vector256.MultiplyAddEstimate(-a.Imaginary, imaginary, a.Real * real),
            Vector256.MultiplyAddEstimate(a.Real, imaginary, a.Imaginary * real));
    }

    /// <summary>a + i·b.</summary>
    [MethodImpl(Inline)]
    public static Quad PlusI(Quad a, Quad b) => new(a.Real - b.Imaginary, a.Imaginary + b.Real);

    /// <summary>a − i·b.</summary>
    [MethodImpl(Inline)]
    public static Quad MinusI(Quad a, Quad b) => new(a.Real + b.Imaginary, a.Imaginary - b.Real);

    /// <summary>a·factor + addend.</summary>
    [MethodImpl(Inline)]
    public static Quad MultiplyAdd(Quad a, double factor, Quad addend) => new(
        Vector256.MultiplyAddEstimate(a.Real, Vector256.Create(factor), addend.Real),
        Vector256.MultiplyAddEstimate(a.Imaginary, Vector256.Create(factor), addend.Imaginary));

    /// <summary>
    /// Turns two registers of two complex numbers each into their real and their imaginary parts, and those back.
    /// </summary>
    [MethodImpl(Inline)]
    public static Quad Transpose(Vector256<double> a, Vector256<double> b) => Avx.IsSupported
        ? new(Avx.UnpackLow(a, b), Avx.UnpackHigh(a, b))
        : new(Vector256.Create(a[0], b[0], a[2], b[2]), Vector256.Create(a[1], b[1], a[3], b[3]));
}
