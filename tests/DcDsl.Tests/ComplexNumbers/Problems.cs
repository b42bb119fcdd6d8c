using System.Numerics;

namespace DcDsl.Tests.ComplexNumbers;

internal record struct Cell(double Series, double Parallel, double Capacity);

internal record struct Ring(Complex Height, double Rate);

[DcProblem]
internal sealed partial class Impedance
{
    [CurveMap, CappedSquared(Beta = 5)]
    public static Complex Fit(Cell p, double omega, Complex z) =>
        p.Series + (p.Parallel / new Complex(1, omega * p.Parallel * p.Capacity)) - z;
}

[DcProblem]
internal sealed partial class Ringing
{
    [CurveMap, Squared]
    public static Complex Fit(Ring p, double t, Complex y) => (p.Height * Complex.Exp(new(-p.Rate * t, t))) - y;
}

[DcProblem]
internal sealed partial class Gains
{
    [BlockMap, Squared]
    public static Complex Fit(Complex gain, double real, double imaginary) => gain - new Complex(real, imaginary);
}

[DcProblem]
internal sealed partial class ComplexRegression<T>
    where T : struct, IPenalty<T>
{
    [LinearMap, Penalty(nameof(T))]
    public static Complex Fit(Complex ax, Complex y) => ax - y;
}

[DcProblem]
internal sealed partial class Twisted
{
    [LinearMap, Squared]
    public static Complex Vector(Complex ax, Complex y, double gain) => (gain * ax * Complex.Conjugate(ax + y)) - y;

    [LinearMap, Squared]
    public static double Scalar(Complex ax, Complex y) => (ax - y).Magnitude * ax.Real;
}

[DcProblem]
internal sealed partial class ComplexIntensities
{
    [LinearMap, L1]
    public static double Fit(Complex ax, double b) => (ax.Real * ax.Real) + (ax.Imaginary * ax.Imaginary) - b;
}

[DcProblem]
internal sealed partial class ComplexAmplitudes
{
    [LinearMap, Huber(Delta = 0.5)]
    public static double Fit(Complex ax, double a) => Complex.Abs(ax) - a;
}

[DcProblem, AffineMap, Squared]
internal sealed partial class RealRegression;
