using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>min(f, λβ), where f is λ|z| or λ·max(z, 0).</summary>
internal static class Capping<TInner>
    where TInner : struct, IScalarPenalty<TInner>
{
    public static void Fill(TInner inner, double cap, double smoothing, Column constants)
    {
        Constants.Fill(in inner, smoothing, constants);
        constants[Constants.Cap] = cap;
        constants[Constants.CappedSlope] = inner.Value(1);
    }

    /// <summary>
    /// f^μ − g^μ for g = max(f − λβ, 0). Both have the same slope past β + μλ, so z is clamped there and no outlier
    /// can cancel digits. <paramref name="flat"/> marks the rows past it.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static TV Envelope<TV>(Column constants, TV z, out TV slope, out TV flat)
        where TV : unmanaged, ILanes<TV>
    {
        TV cap = constants.Broadcast<TV>(Constants.Cap), lambda = constants.Broadcast<TV>(Constants.CappedSlope);
        TV edge = TV.MultiplyAdd(constants.Broadcast<TV>(Constants.Smoothing), lambda, cap);
        TV clamped = Simd.Clamp(z, -edge, edge), size = Size(clamped);
        TV excess = TV.MaxNative(size - cap, default);
        TV concave = excess * constants.Broadcast<TV>(Constants.InverseSmoothing);
        TV value = Moreau<TInner>.Envelope(default, constants, clamped, out TV convex);
        flat = TV.LessOrEqual(edge, size) & TV.Less(cap, Size(z));
        slope = ~flat & (convex - TV.CopySign(concave, z));
        return TV.MultiplyAdd(excess * TV.Broadcast(-0.5), concave, value) + (z - z);
    }

    /// <summary>
    /// The smaller of f's augmented envelope and λβ. <paramref name="kept"/> marks where it is the first.
    /// </summary>
    [MethodImpl(Compile.Inline)]
    public static TV Augmented<TV>(Column constants, TV z, TV y, out TV convex, out TV kept)
        where TV : unmanaged, ILanes<TV>
    {
        TV value = Moreau<TInner>.Augmented(default, constants, z, y, out convex), ceiling = Ceiling<TV>(constants);
        kept = ~TV.Less(ceiling, value);
        return TV.Choose(kept, value, ceiling);
    }

    [MethodImpl(Compile.Inline)]
    public static TV Ceiling<TV>(Column constants)
        where TV : unmanaged, ILanes<TV> =>
        constants.Broadcast<TV>(Constants.Cap) * constants.Broadcast<TV>(Constants.CappedSlope);

    [MethodImpl(Compile.Inline)]
    private static TV Size<TV>(TV z)
        where TV : unmanaged, ILanes<TV> => typeof(TInner) == typeof(Hinge) ? z : TV.Abs(z);
}
