namespace DcDsl;

/// <summary>The c for which a symmetric distribution has a given mass between −c and c.</summary>
internal static class CriticalValue
{
    // The normal mass beyond this is lost in the rounding of 1.
    private const double FarthestNormal = 9;

    // Past this, the first term of the expansion in 1/ν is right to about nine digits, which the tail no longer is.
    private const int MostExactFreedom = 100_000;

    public static double Normal(double level) => Invert(Tails.Normal, level, FarthestNormal);

    public static double Student(double level, int freedom)
    {
        if (freedom > MostExactFreedom)
        {
            double z = Normal(level);
            return z + (z * ((z * z) + 1) / (4.0 * freedom));
        }

        // The angle whose tangent is c has a bounded range.
        return Math.Tan(Invert(angle => Tails.Student(Math.Tan(angle), freedom), level, Math.PI / 2));
    }

    private static double Invert(Func<double, double> tail, double level, double high)
    {
        double low = 0;
        for (double middle = high / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            (low, high) = tail(middle) > 1 - level ? (middle, high) : (low, middle);
        }

        return high;
    }
}
