using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

public static partial class LaneMath
{
    private const double TanEighthPi = 0.41421356237309503;

    // (atan t − t)/t³ in powers of t²: enough for |t| ≤ tan(π/8).
    private static ReadOnlySpan<double> AtanSeries =>
    [
        -1.0 / 3, 1.0 / 5, -1.0 / 7, 1.0 / 9, -1.0 / 11, 1.0 / 13, -1.0 / 15, 1.0 / 17, -1.0 / 19, 1.0 / 21,
        -1.0 / 23, 1.0 / 25, -1.0 / 27, 1.0 / 29, -1.0 / 31, 1.0 / 33, -1.0 / 35, 1.0 / 37, -1.0 / 39, 1.0 / 41,
    ];

    /// <summary>The tangent.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Tan<TV>(TV x)
        where TV : unmanaged, ILanes<TV> => TV.Sin(x) / TV.Cos(x);

    /// <summary>The inverse tangent.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Atan<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        // atan s = π/4 + atan((s − 1)/(s + 1)) = π/2 + atan(−1/s): take the form with the smallest argument.
        TV one = TV.Broadcast(1), size = TV.Abs(x);
        TV low = TV.Less(size, TV.Broadcast(TanEighthPi)), high = TV.Less(TV.Broadcast(1 / TanEighthPi), size);
        TV t = TV.Choose(low, size, TV.Choose(high, -one, size - one) / TV.Choose(high, size, size + one));
        TV offset = ~low & TV.Choose(high, TV.Broadcast(Math.PI / 2), TV.Broadcast(Math.PI / 4));
        TV square = t * t;
        return TV.CopySign(offset + TV.MultiplyAdd(t * square, Polynomial(square, AtanSeries), t), x);
    }

    /// <summary>The angle of the point (x, y), with every special case of <see cref="Math.Atan2"/>.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Atan2<TV>(TV y, TV x)
        where TV : unmanaged, ILanes<TV>
    {
        // Two zeros or two infinities have no quotient; their ratios count as 0 and 1.
        TV one = TV.Broadcast(1), rise = TV.Abs(y), run = TV.Abs(x);
        TV angle = Atan(TV.Choose(TV.Equal(rise, run), one & TV.Less(default, rise), rise / run));
        TV leftwards = TV.Less(TV.CopySign(one, x), default);
        return TV.CopySign(TV.Choose(leftwards, TV.Broadcast(Math.PI) - angle, angle), y);
    }
}
