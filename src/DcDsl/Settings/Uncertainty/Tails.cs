namespace DcDsl;

/// <summary>The mass of a distribution beyond ±c, with its digits kept where it is small.</summary>
internal static class Tails
{
    // The continued fraction needs about the root of the degrees of freedom.
    private const int MostTerms = 100_000;

    public static double Normal(double c) => DcMath.Erfc(Math.Abs(c) / Math.Sqrt(2));

    /// <summary>The regularised incomplete beta function of ν/2 and ½, at ν/(ν + c²).</summary>
    public static double Student(double c, int freedom)
    {
        double a = freedom / 2.0, b = 0.5, odds = c * c / freedom, x = 1 / (1 + odds), rest = 1 / (1 + (1 / odds));
        double front = Math.Exp(
            DcMath.LogGamma(a + b) - DcMath.LogGamma(a) - DcMath.LogGamma(b) + (a * Math.Log(x))
                + (b * Math.Log(rest)));
        return x < (a + 1) / (a + b + 2) ? front / (a * Fraction(a, b, x)) : 1 - (front / (b * Fraction(b, a, rest)));
    }

    /// <summary>1 + d₁/(1 + d₂/(1 + …)), by Lentz's method (DLMF 8.17.22).</summary>
    private static double Fraction(double a, double b, double x)
    {
        double value = 1, upper = 1, lower = 0;
        for (int k = 1; k < MostTerms && Math.Abs((upper * lower) - 1) > Numerics.Simd.Epsilon; k++)
        {
            double m = k / 2, d = x * (k % 2 == 0 ? m * (b - m) : -(a + m) * (a + b + m)) / ((a + k - 1) * (a + k));
            (upper, lower) = (1 + (d / upper), 1 / (1 + (d * lower)));
            value *= upper * lower;
        }

        return value;
    }
}
