using System.ComponentModel;
using System.Runtime.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.CompilerServices;

/// <summary>The elementary functions on whole registers, each within a few ulp.</summary>
/// <remarks>
/// Arguments go by reference: the JIT copies a register that is passed by value in 16-byte pieces, and reading it back
/// stalls for longer than the function takes. The functions of the vector types pay that price, so they are not used.
/// </remarks>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LaneMath
{
    // Adding this rounds to a whole number, and leaves that number in the low bits.
    private const double Rounder = 1.5 * (1L << 52);

    /// <summary>−1, 0 or 1, and NaN for NaN.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Sign<TV>(TV x)
        where TV : unmanaged, ILanes<TV> =>
        TV.Choose(TV.Less(default, TV.Abs(x)), TV.CopySign(TV.Broadcast(1), x), TV.Abs(x));

    // The whole number nearest to x · factor.
    [MethodImpl(Compile.Inline)]
    private static TV Nearest<TV>(TV x, double factor)
        where TV : unmanaged, ILanes<TV> =>
        TV.MultiplyAdd(x, TV.Broadcast(factor), TV.Broadcast(Rounder)) - TV.Broadcast(Rounder);

    // Polynomials from the lowest coefficient up, by Estrin's scheme: the pieces do not wait for each other.
    [MethodImpl(Compile.Inline)]
    private static TV Degree11<TV>(TV x, ReadOnlySpan<double> c)
        where TV : unmanaged, ILanes<TV> =>
        TV.MultiplyAdd(Square(Square(Square(x))), Degree3(x, c[8], c[9], c[10], c[11]), Degree7(x, c));

    [MethodImpl(Compile.Inline)]
    private static TV Degree7<TV>(TV x, ReadOnlySpan<double> c)
        where TV : unmanaged, ILanes<TV> =>
        TV.MultiplyAdd(Square(Square(x)), Degree3(x, c[4], c[5], c[6], c[7]), Degree3(x, c[0], c[1], c[2], c[3]));

    [MethodImpl(Compile.Inline)]
    private static TV Degree3<TV>(TV x, double c0, double c1, double c2, double c3)
        where TV : unmanaged, ILanes<TV> => TV.MultiplyAdd(
            Square(x),
            TV.MultiplyAdd(x, TV.Broadcast(c3), TV.Broadcast(c2)),
            TV.MultiplyAdd(x, TV.Broadcast(c1), TV.Broadcast(c0)));

    [MethodImpl(Compile.Inline)]
    private static TV Square<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => x * x;

    // Works out again, with the scalar function, the lanes that are outside the reach of a vector method.
    [MethodImpl(Compile.HotLoop)]
    private static unsafe TV Mend<TV>(TV result, TV reached, TV x, TV y, delegate*<double, double, double> scalar)
        where TV : unmanaged, ILanes<TV>
    {
        for (int lane = 0; lane < TV.Count; lane++)
        {
            if (Simd.Lane(ref reached, lane) == 0)
            {
                Simd.Lane(ref result, lane) = scalar(Simd.Lane(ref x, lane), Simd.Lane(ref y, lane));
            }
        }

        return result;
    }
}
