using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>Functions that <see cref="Math"/> lacks. In a formula or a penalty they become SIMD code.</summary>
public static class DcMath
{
    /// <summary>The error function, (2/√π) times the integral of exp(−t²) from 0 to x.</summary>
    public static double Erf(double x) => Lanes64.Sum(LaneMath.Erf(Lanes64.Broadcast(x)));

    /// <summary>1 − erf(x), accurate also where it is small.</summary>
    public static double Erfc(double x) => Lanes64.Sum(LaneMath.Erfc(Lanes64.Broadcast(x)));
}
