using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>The Moreau envelope of a scalar penalty, from its value and its prox.</summary>
internal static class Moreau<TPenalty>
    where TPenalty : struct, IScalarPenalty<TPenalty>
{
    /// <summary>ψ^μ(z) = ψ(p) + (z − p)²/(2μ), with p the prox; its slope is (z − p)/μ.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Envelope<TV>(in TPenalty penalty, Column constants, TV z, out TV slope)
        where TV : unmanaged, ILanes<TV>
    {
        Column lifted = Constants.Lifted(constants);
        TV inverse = constants.Broadcast<TV>(Constants.InverseSmoothing);
        TV p = TPenalty.ProxLanes(in penalty, lifted, z), move = z - p, rough = move * inverse;

        // For |z| ≫ μ the subtraction keeps few digits. Away from a kink ψ′(p) is the same number with all of them.
        TV rounding = TV.Abs(z) * inverse * TV.Broadcast(2 * Simd.Epsilon);
        slope = Simd.Clamp(TPenalty.SlopeLanes(in penalty, lifted, p), rough - rounding, rough + rounding);
        return TV.MultiplyAdd(move * TV.Broadcast(0.5), rough, TPenalty.ValueLanes(in penalty, lifted, p));
    }

    /// <summary>ψ^μ(z + μy) − μy²/2, which is ψ(z) when y is a subgradient at z.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Augmented<TV>(in TPenalty penalty, Column constants, TV z, TV y, out TV slope)
        where TV : unmanaged, ILanes<TV>
    {
        TV shift = y * constants.Broadcast<TV>(Constants.Smoothing);
        return TV.MultiplyAdd(shift * TV.Broadcast(-0.5), y, Envelope(in penalty, constants, z + shift, out slope));
    }

    /// <summary>The second derivative of <see cref="Augmented"/>: (1 − prox′)/μ.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Curvature<TV>(in TPenalty penalty, Column constants, TV z, TV y)
        where TV : unmanaged, ILanes<TV>
    {
        TV shifted = z + (y * constants.Broadcast<TV>(Constants.Smoothing));
        return (TV.Broadcast(1) - TPenalty.ProxSlopeLanes(in penalty, Constants.Lifted(constants), shifted))
            * constants.Broadcast<TV>(Constants.InverseSmoothing);
    }
}
