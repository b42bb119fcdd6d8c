namespace DcDsl;

/// <summary>The c for which a symmetric distribution has a given mass between −c and c.</summary>
internal static class CriticalValue
{
    // The normal mass beyond this is lost in the rounding of 1.
    private const double FarthestNormal = 9;

    // Past this, the first term of the expansion in 1/ν is right to about nine digits, and the exact sum is long.
    private const int MostSummedFreedom = 100_000;

    public static double Normal(double level) => Invert(NormalMass, level, FarthestNormal);

    public static double Student(double level, int freedom)
    {
        if (freedom > MostSummedFreedom)
        {
            double z = Normal(level);
            return z + (z * ((z * z) + 1) / (4.0 * freedom));
        }

        return Math.Sqrt(freedom) * Math.Tan(Invert(angle => StudentMass(angle, freedom), level, Math.PI / 2));
    }

    /// <summary>√(2/π)·exp(−c²/2)·(c + c³/3 + c⁵/(3·5) + …).</summary>
    private static double NormalMass(double c)
    {
        double sum = 0;
        for (double term = c, odd = 3; sum + term > sum; term *= c * c / odd, odd += 2)
        {
            sum += term;
        }

        return Math.Sqrt(2 / Math.PI) * Math.Exp(-c * c / 2) * sum;
    }

    /// <summary>With c = √ν·tan θ, the density is a multiple of cos^(ν−1) θ, which is integrated by parts.</summary>
    private static double StudentMass(double angle, int freedom)
    {
        (double sine, double cosine) = Math.SinCos(angle);
        bool isOdd = int.IsOddInteger(freedom);
        double sum = 0, term = isOdd ? cosine : 1;
        for (int power = isOdd ? 1 : 0; power < freedom; power += 2)
        {
            sum += term;
            term *= cosine * cosine * (power + 1) / (power + 2);
        }

        return isOdd ? (angle + (sine * sum)) * 2 / Math.PI : sine * sum;
    }

    private static double Invert(Func<double, double> mass, double level, double high)
    {
        double low = 0;
        for (double middle = high / 2; low < middle && middle < high; middle = (low + high) / 2)
        {
            (low, high) = mass(middle) < level ? (middle, high) : (low, middle);
        }

        return high;
    }
}
