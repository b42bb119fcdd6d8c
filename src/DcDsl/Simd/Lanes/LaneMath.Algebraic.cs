using System.Runtime.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.CompilerServices;

public static partial class LaneMath
{
    // Squares are safe between the reciprocal of this and itself. Beyond, 2^±600 brings any double into that range.
    private const double LargestSide = 1e150;
    private const double SideScale = 4.149515568880993e180;

    // The product of a smaller quotient with either half of a double is exact.
    private const double LargestQuotient = 1 << 26;

    /// <summary>√(x² + y²), with no overflow or underflow on the way.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Hypot<TV>(in TV x, in TV y)
        where TV : unmanaged, ILanes<TV>
    {
        const double Most = LargestSide * LargestSide;
        TV squares = TV.MultiplyAdd(x, x, y * y);
        TV isPlain = TV.LessOrEqual(squares, TV.Broadcast(Most)) & TV.LessOrEqual(TV.Broadcast(1 / Most), squares);
        return !Lane.IsSingle<TV>() && All(isPlain) ? TV.Sqrt(squares) : ScaledHypot(x, y);
    }

    // By value, so that the usual case keeps its arguments in registers.
    [MethodImpl(Compile.HotLoop)]
    private static unsafe TV ScaledHypot<TV>(TV x, TV y)
        where TV : unmanaged, ILanes<TV>
    {
        if (Lane.IsSingle<TV>())
        {
            return InDoubles(in x, in y, &Hypot);
        }

        TV a = TV.Abs(x), b = TV.Abs(y), size = a + b, infinity = TV.Broadcast(double.PositiveInfinity);

        TV scale = TV.Choose(
            TV.Less(TV.Broadcast(LargestSide), size),
            TV.Broadcast(1 / SideScale),
            TV.Choose(TV.Less(size, TV.Broadcast(1 / LargestSide)), TV.Broadcast(SideScale), TV.Broadcast(1)));
        TV length = TV.Sqrt(TV.MultiplyAdd(a * scale, a * scale, Square(b * scale))) / scale;
        return TV.Choose(TV.Equal(a, infinity) | TV.Equal(b, infinity), infinity, length);
    }

    /// <summary>The cube root.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Cbrt<TV>(in TV x)
        where TV : unmanaged, ILanes<TV>
    {
        // One step of Newton's method restores the digits that the logarithm lost. It is NaN at 0 and at infinity.
        TV third = TV.Broadcast(1.0 / 3), size = TV.Abs(x), root = Exp(third * Log(size));
        TV step = third * ((size / (root * root)) - root);
        return TV.CopySign(root + (step & TV.Equal(step, step)), x);
    }

    /// <summary>x % y, exactly.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static unsafe TV Remainder<TV>(in TV x, in TV y)
        where TV : unmanaged, ILanes<TV>
    {
        if (Lane.IsSingle<TV>())
        {
            return InDoubles(in x, in y, &Remainder);
        }

        // A quotient that was rounded up to a whole number leaves a rest below 0.
        TV a = TV.Abs(x), b = TV.Abs(y), quotient = TV.Floor(a / b), leading = Leading(b);
        TV rest = a - (quotient * leading) - (quotient * (b - leading));
        TV result = TV.CopySign(rest + (b & TV.Less(rest, default)), x);
        TV reached = IsOrdinary(a + b) & TV.Less(quotient, TV.Broadcast(LargestQuotient));
        return All(reached) ? result : Mend(result, reached, x, y, &Scalar);

        static double Scalar(double x, double y) => x % y;
    }
}
