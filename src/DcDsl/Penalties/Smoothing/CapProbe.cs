using DcDsl.CompilerServices;

namespace DcDsl.Smoothing;

/// <summary>Finds where a penalty that states no cap, such as a user's own or a difference, has levelled off.</summary>
internal static class CapProbe
{
    // The cap is where it has made this share of its whole rise.
    private const double Risen = 0.95;

    // The whole rise is read so many times further out. A logarithm still gains too much over that stretch, and a
    // difference still has its digits.
    private const double Far = 1 << 20;

    // The caps that are looked for lie between this and its inverse.
    private const double Largest = 1e40;
    private const int Halvings = 6;

    // A share of the cap at which a penalty has not begun to level off.
    private const double NearShare = 1e-3;

    /// <summary>Infinite unless it rises to the same level on both sides, and stays there.</summary>
    public static double Find(Smoother smoother)
    {
        Smoother rows = smoother.OfRows;
        double origin = rows.IsConvex ? double.NaN : rows.RowValue(0);
        for (double high = 1 / Largest; high < Largest && double.IsFinite(origin); high *= 4)
        {
            if (IsLevel(high))
            {
                double low = high / 4;
                for (int k = 0; k < Halvings; k++)
                {
                    double middle = Math.Sqrt(low * high);
                    (low, high) = IsLevel(middle) ? (low, middle) : (middle, high);
                }

                return high;
            }
        }

        return double.PositiveInfinity;

        bool IsLevel(double z) => rows.RowValue(Far * z) - origin is > 0 and < double.PositiveInfinity and var top
            && IsNear(z, top) && IsNear(-z, top) && IsNear(3 * z, top) && IsNear(-10 * z, top);

        bool IsNear(double z, double top) => Math.Abs(rows.RowValue(z) - origin - top) <= (1 - Risen) * top;
    }

    /// <summary>How many times lower a penalty is, well within its cap, on residuals so many times smaller.</summary>
    public static double Flattening(Smoother smoother, double cap, double factor)
    {
        // Near 0 it is a power of z. That is read where it still has digits.
        (Smoother rows, double near, double origin) = (smoother.OfRows, NearShare * cap, smoother.OfRows.RowValue(0));
        double power = Math.Log2((rows.RowValue(near) - origin) / (rows.RowValue(near / 2) - origin));
        return Math.Pow(factor, power is > 1 and < 3 ? Math.Min(power, 2) : 1);
    }
}
