using System.ComponentModel;
using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("DcDsl.Generators.Tests")]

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

    // Horner's rule in x⁴, on cubics that do not wait for each other. The coefficients come in fours.
    [MethodImpl(Compile.Inline)]
    private static TV Polynomial<TV>(TV x, ReadOnlySpan<double> coefficients)
        where TV : unmanaged, ILanes<TV>
    {
        TV square = x * x, fourth = square * square, sum = default;
        for (int i = coefficients.Length - 4; i >= 0; i -= 4)
        {
            TV low = TV.MultiplyAdd(x, TV.Broadcast(coefficients[i + 1]), TV.Broadcast(coefficients[i]));
            TV high = TV.MultiplyAdd(x, TV.Broadcast(coefficients[i + 3]), TV.Broadcast(coefficients[i + 2]));
            sum = TV.MultiplyAdd(sum, fourth, TV.MultiplyAdd(high, square, low));
        }

        return sum;
    }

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
