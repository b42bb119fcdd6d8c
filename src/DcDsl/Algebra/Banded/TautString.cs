using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// Minimises Σ hᵢ·(xᵢ − yᵢ)²/2 + Σ λᵢ·|xᵢ₊₁ − xᵢ| for h &gt; 0. The running sum of h·x is the shortest path that keeps
/// within λ of that of h·y.
/// </summary>
/// <param name="targets">y.</param>
/// <param name="masses">h, over the mass scale.</param>
/// <param name="widths">λ, over the width scale.</param>
/// <param name="massScale">What every mass is multiplied by.</param>
/// <param name="widthScale">What every width is multiplied by.</param>
internal readonly struct TautString(Column targets, Column masses, Column widths, double massScale, double widthScale)
{
    // A level that is given up sends the scan back. On noise a point is read twice, but on a smooth ramp so many times
    // that past this mean a factorisation is faster.
    private const int MostReadings = 200;

    /// <summary>Writes the minimum. Returns false if it gave up.</summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Pull(Column x, CancellationToken cancellation)
    {
        (Column y, Column h, Column lambda, int last) = (targets, masses, widths, targets.Length - 1);
        (double scale, double carried, long readings) = (widthScale / massScale, 0, (long)MostReadings * y.Length);
        for (int start = 0; start <= last;)
        {
            // The levels, above the first target, that keep the path inside the tube so far, and where they touch it.
            (double origin, double sum, double mass) = (y[start], carried, 0);
            (double low, double high) = (double.NegativeInfinity, double.PositiveInfinity);
            int lowEnd = start, highEnd = start, i = start;
            bool falls = true;
            for (; i <= last; i++)
            {
                (sum, mass) = (sum + (h[i] * (y[i] - origin)), mass + h[i]);
                double width = i < last ? scale * lambda[i] : 0, share = 1 / mass;
                double under = (sum - width) * share, over = (sum + width) * share;
                if (over < low || under > high)
                {
                    falls = over < low;
                    break;
                }

                // Without branches, as these tests cannot be predicted.
                lowEnd += (i - lowEnd) & -(under >= low ? 1 : 0);
                highEnd += (i - highEnd) & -(over <= high ? 1 : 0);
                (low, high) = (double.MaxNative(low, under), double.MinNative(high, over));
            }

            int end = falls ? lowEnd : highEnd;
            x.Span[start..(end + 1)].Fill(origin + (falls ? low : high));
            carried = end < last ? (falls ? scale : -scale) * lambda[end] : 0;
            (readings, start) = (readings - (i - start), end + 1);
            if (readings < 0 || cancellation.IsCancellationRequested)
            {
                return false;
            }
        }

        return true;
    }

    /// <summary>
    /// The two sums at any x, and how far they lie above the dual objective at slopes that are ±λ on each jump, and
    /// otherwise as near as λ allows to the running sum of h·(x − y).
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public (double Loss, double Penalty, double Gap) Measure(Column x)
    {
        (Column y, Column h, Column lambda, int last) = (targets, masses, widths, targets.Length - 1);
        double scale = widthScale / massScale, loss = 0, penalty = 0, gap = 0, slope = 0;
        for (int i = 0; i <= last; i++)
        {
            double residual = x[i] - y[i], pull = h[i] * residual, width = i < last ? scale * lambda[i] : 0;
            double jump = i < last ? x[i + 1] - x[i] : 0;
            loss += pull * residual;
            slope += pull;
            if (jump != 0 || !(Math.Abs(slope) <= width))
            {
                // Rounding can leave a jump of the wrong sign between two levels that are the same.
                double allowed = double.CopySign(width, slope), missed = slope - allowed, cost = width * Math.Abs(jump);
                gap += (missed * missed / (2 * h[i])) + (cost - (allowed * jump));
                (penalty, slope) = (penalty + cost, allowed);
            }
        }

        return (massScale * loss / 2, massScale * penalty, massScale * gap);
    }
}
