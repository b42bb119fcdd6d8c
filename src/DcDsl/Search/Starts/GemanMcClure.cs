using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl.Solvers;

/// <summary>
/// The loss of Geman and McClure, which gives a row the weight (c²/(c² + z²))², less a little so that it ends flat. A
/// row that comes near pulls the others in, and one that is far out leaves the factor.
/// </summary>
internal readonly record struct GemanMcClure(double Scale, double Lambda)
    : IPenalty<GemanMcClure>, IRedescending<GemanMcClure>
{
    // The multiple of c at which the weight, by then a millionth, is brought to 0.
    private const double Reach = 30;
    private const double Least = 1 / (1 + (Reach * Reach)) / (1 + (Reach * Reach));

    /// <summary>The bend is that of reweighted least squares, whose steps do not jump past rows on their way.</summary>
    [MethodImpl(Compile.Inline)]
    static TV IRedescending<GemanMcClure>.Shape<TV>(TV z, TV scale, out TV share, out TV bend)
    {
        TV reach = TV.Broadcast(Reach) * scale, size = TV.MinNative(TV.Abs(z), reach), ratio = size / scale;
        TV one = bend = TV.Broadcast(1), least = TV.Broadcast(Least), near = one / TV.MultiplyAdd(ratio, ratio, one);
        share = TV.Less(size, reach) & TV.MaxNative((near * near) - least, default);
        return TV.Broadcast(0.5) * size * size * (near - least);
    }
}
