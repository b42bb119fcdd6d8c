using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Smoothing;

/// <summary>
/// Planes under a separable f that is known by its value and its prox alone. For any t and M, the prox p of M·f at t
/// has the subgradient (t − p)/M. With t = My and a huge M, that is the nearest one to y.
/// </summary>
internal static class ProxSupport
{
    // M, in units of a residual over a slope. A slope that f has is then missed by no more than its inverse.
    private const double Far = 1e12;

    // What the few operations on a row can round off, as a share of its value.
    private const double Rounding = 4 * Simd.Epsilon;

    // Leaves room for M to be multiplied by a slope.
    private const double Farthest = 1e200;

    /// <inheritdoc cref="Smoother.Support"/>
    [MethodImpl(Compile.HotLoop)]
    public static double Find(Smoother f, RowState rows, Column slopes, double reach, Column changes)
    {
        // A weakly convex f allows no huge M. Its convex model at z, f + η(· − z)²/2, gets its plane from t = z + My.
        double eta = f.WeakConvexity, sum = 0;
        double far = eta > 0 ? f.LargestSmoothing : Math.Clamp(Far * reach, 1 / Farthest, Farthest);

        // Slopes that a convex f is known to have at 0. It has all those between, and most rows of a lasso ask for one.
        (double low, double high) = (double.PositiveInfinity, double.NegativeInfinity);
        Column residuals = rows.Residuals;
        for (int i = 0; i < residuals.Length; i++)
        {
            double z = residuals[i], y = slopes[i];
            if ((z == 0 && y >= low && y <= high) || rows.Counted(i) == 0)
            {
                changes[i] = 0;
                continue;
            }

            double t = (eta > 0 ? z : 0) + (far * y), p = f.ConvexProx(t, far), value = f.ConvexValue(z);
            if (eta == 0 && p == 0 && z == 0 && double.IsFinite(value))
            {
                (low, high) = (Math.Min(low, y), Math.Max(high, y));
            }

            // A slope too small to move z has still not been met.
            double change = eta > 0 ? y - ((t - p) / far) : p / far;

            // Where f is curved, that is the pull of 0 on p. A second prox, from p, leaves only its square.
            if (eta == 0 && p != 0 && f.ConvexProx(p + t, far) is var next && Math.Abs(next - p) < Math.Abs(p) / 2)
            {
                (p, change) = (next, (next - p) / far);
            }

            double height = value - f.ConvexValue(p) - ((y - change - (eta * (z - p) / 2)) * (z - p));
            height = double.IsFinite(value) ? Math.Max(height - (Rounding * Math.Abs(value)), 0) : value;
            sum += rows.Counted(i) * height;
            changes[i] = Math.Abs(change);
        }

        return sum;
    }
}
