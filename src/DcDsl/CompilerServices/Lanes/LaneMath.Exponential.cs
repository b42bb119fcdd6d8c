using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

public static partial class LaneMath
{
    // Past this, exp(−x) is lost beside exp(x).
    private const double OneSided = 20;

    // 1/2!, 1/3!, …: enough for |x| < 0.7.
    private static ReadOnlySpan<double> ExpSeries =>
    [
        1.0 / 2, 1.0 / 6, 1.0 / 24, 1.0 / 120, 1.0 / 720, 1.0 / 5040, 1.0 / 40320, 1.0 / 362880, 1.0 / 3628800,
        1.0 / 39916800, 1.0 / 479001600, 1.0 / 6227020800, 1.0 / 87178291200, 1.0 / 1307674368000,
        1.0 / 20922789888000, 1.0 / 355687428096000,
    ];

    /// <summary>exp(x) − 1, accurate near 0.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV ExpM1<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        TV far = TV.Exp(x) - TV.Broadcast(1);
        TV near = TV.MultiplyAdd(x * x, Polynomial(x, ExpSeries), x);
        return TV.Choose(TV.Less(TV.Abs(x), TV.Broadcast(0.7)), near, far);
    }

    /// <summary>log(1 + x), accurate near 0.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV LogP1<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        // The second term gives back what rounding took from 1 + x. It is NaN at −1 and at infinity.
        TV one = TV.Broadcast(1), sum = one + x;
        TV log = TV.Log(sum), correction = (x - (sum - one)) / sum;
        return log + (correction & TV.Equal(correction, correction));
    }

    /// <summary>The hyperbolic tangent.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Tanh<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        TV size = TV.Min(TV.Abs(x), TV.Broadcast(OneSided));
        TV grown = ExpM1(size + size);
        return TV.CopySign(grown / (grown + TV.Broadcast(2)), x);
    }

    /// <summary>The hyperbolic sine.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Sinh<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        // A large argument is halved, because exp(x) overflows a little before sinh(x) does.
        TV half = TV.Broadcast(0.5), size = TV.Abs(x), large = TV.Less(TV.Broadcast(OneSided), size);
        TV grown = ExpM1(TV.Choose(large, half * size, size)), exp = grown + TV.Broadcast(1);
        return TV.CopySign(TV.Choose(large, half * exp * exp, half * (grown + (grown / exp))), x);
    }

    /// <summary>The hyperbolic cosine.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static TV Cosh<TV>(TV x)
        where TV : unmanaged, ILanes<TV>
    {
        TV half = TV.Broadcast(0.5), size = TV.Abs(x), large = TV.Less(TV.Broadcast(OneSided), size);
        TV exp = TV.Exp(TV.Choose(large, half * size, size));
        return TV.Choose(large, half * exp * exp, TV.MultiplyAdd(half, exp, half / exp));
    }
}
