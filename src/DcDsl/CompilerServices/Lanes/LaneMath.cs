using System.ComponentModel;
using System.Runtime.CompilerServices;

[assembly: InternalsVisibleTo("DcDsl.Generators.Tests")]

namespace DcDsl.CompilerServices;

/// <summary>The functions that formulas may call and that registers lack, each within a few ulp.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public static partial class LaneMath
{
    /// <summary>−1, 0 or 1, and NaN for NaN.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Sign<TV>(TV x)
        where TV : unmanaged, ILanes<TV> =>
        TV.Choose(TV.Less(default, TV.Abs(x)), TV.CopySign(TV.Broadcast(1), x), TV.Abs(x));

    /// <summary>x to the power y, with every special case of <see cref="Math.Pow"/>.</summary>
    /// <remarks>Lane by lane: exp(y·log x) would lose up to three digits.</remarks>
    [MethodImpl(Compile.HotLoop)]
    public static TV Pow<TV>(TV x, TV y)
        where TV : unmanaged, ILanes<TV>
    {
        for (int lane = 0; lane < TV.Count; lane++)
        {
            Lane(ref x, lane) = Math.Pow(Lane(ref x, lane), Lane(ref y, lane));
        }

        return x;
    }

    [MethodImpl(Compile.Inline)]
    private static ref double Lane<TV>(ref TV register, int lane) =>
        ref Unsafe.Add(ref Unsafe.As<TV, double>(ref register), lane);

    // Horner's rule in x², on the even and the odd terms side by side. There is an even number of coefficients.
    [MethodImpl(Compile.Inline)]
    private static TV Polynomial<TV>(TV x, ReadOnlySpan<double> coefficients)
        where TV : unmanaged, ILanes<TV>
    {
        TV square = x * x, even = default, odd = default;
        for (int i = coefficients.Length - 2; i >= 0; i -= 2)
        {
            even = TV.MultiplyAdd(even, square, TV.Broadcast(coefficients[i]));
            odd = TV.MultiplyAdd(odd, square, TV.Broadcast(coefficients[i + 1]));
        }

        return TV.MultiplyAdd(odd, x, even);
    }
}
