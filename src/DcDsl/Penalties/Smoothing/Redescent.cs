using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>The value, slope and prox of a redescending loss, from its shape.</summary>
internal static class Redescent<TPenalty>
    where TPenalty : struct, IRedescending<TPenalty>
{
    // Reweighting needs this many steps only where two stationary points are about to merge.
    private const int MostReweightings = 100_000;

    /// <summary>λρ(z) and its slope.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Value<TV>(Column constants, TV z, out TV slope)
        where TV : unmanaged, ILanes<TV> => Value(constants, z, out slope, out _, out _);

    /// <summary>The same, with the share and the bend.</summary>
    [MethodImpl(Compile.Inline)]
    public static TV Value<TV>(Column constants, TV z, out TV slope, out TV share, out TV bend)
        where TV : unmanaged, ILanes<TV>
    {
        TV lambda = constants.Broadcast<TV>(Constants.CappedSlope);
        TV value = TPenalty.Shape(z, constants.Broadcast<TV>(Constants.Cap), out share, out bend);
        slope = lambda * (share * z);
        return (lambda * value) + (z - z);
    }

    /// <summary>The same for one number.</summary>
    public static double Value(TPenalty penalty, double z, out double share)
    {
        Lanes64 value =
            TPenalty.Shape(Lanes64.Broadcast(z), Lanes64.Broadcast(penalty.Scale), out Lanes64 kept, out _);
        share = Lanes64.Sum(kept);
        return penalty.Lambda * Lanes64.Sum(value);
    }

    /// <summary>
    /// The better of the outermost stationary points, between which lies at most a maximum. The share falls with |p|,
    /// so p ← z/(1 + μλ·share(p)) rises from 0 to the one and falls from z to the other.
    /// </summary>
    public static double Prox(TPenalty penalty, double smoothing, double z)
    {
        double size = Math.Abs(z), inner = Settle(0, 1), outer = Settle(size, -1);
        return Math.CopySign(Cost(inner) <= Cost(outer) ? inner : outer, z);

        double Cost(double p) => Value(penalty, p, out _) + ((size - p) * (size - p) / (2 * smoothing));

        double Settle(double p, int direction)
        {
            for (int step = 0; step < MostReweightings; step++)
            {
                Value(penalty, p, out double share);
                double next = size / (1 + (smoothing * penalty.Lambda * share));
                if (!(direction * (next - p) > 0))
                {
                    break;
                }

                p = next;
            }

            return p;
        }
    }
}
