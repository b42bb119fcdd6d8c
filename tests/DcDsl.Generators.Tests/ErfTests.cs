using MathNet.Numerics;

namespace DcDsl.Generators.Tests;

public class ErfTests
{
    // The values are mpmath's, at 50 digits.
    [Theory]
    [InlineData(1e-300, 1.1283791670955126e-300, 1.0)]
    [InlineData(1e-09, 1.1283791670955127e-09, 0.9999999988716208)]
    [InlineData(0.1, 0.1124629160182849, 0.887537083981715)]
    [InlineData(0.3, 0.3286267594591274, 0.6713732405408726)]
    [InlineData(0.49, 0.511668261188523, 0.4883317388114769)]
    [InlineData(0.5, 0.5204998778130465, 0.4795001221869535)]
    [InlineData(0.51, 0.5292436198411704, 0.4707563801588296)]
    [InlineData(0.75, 0.7111556336535151, 0.28884436634648486)]
    [InlineData(0.99, 0.8385080695553698, 0.1614919304446302)]
    [InlineData(1.0, 0.8427007929497149, 0.15729920705028513)]
    [InlineData(1.01, 0.8468104962282768, 0.1531895037717233)]
    [InlineData(1.3, 0.9340079449406524, 0.06599205505934755)]
    [InlineData(1.7, 0.9837904585907745, 0.01620954140922544)]
    [InlineData(2.2, 0.9981371537020182, 0.0018628462979818898)]
    [InlineData(3.0, 0.9999779095030014, 2.209049699858544e-05)]
    [InlineData(4.1, 0.9999999932999724, 6.700027654084918e-09)]
    [InlineData(5.9, 0.9999999999999999, 7.190409783550478e-17)]
    [InlineData(8.3, 1.0, 8.141478353024893e-32)]
    [InlineData(13.7, 1.0, 1.2613158337408749e-83)]
    [InlineData(19.9, 1.0, 2.9313494281519416e-174)]
    [InlineData(26.3, 1.0, 8.590249058794049e-303)]
    public void IsWithinAFewUlpOfTheTrueValue(double x, double erf, double erfc)
    {
        Agreement.Near(erf, DcMath.Erf(x), 2 * Ulp(erf), "erf");
        Agreement.Near(-erf, DcMath.Erf(-x), 2 * Ulp(erf), "erf of −x");
        Agreement.Near(erfc, DcMath.Erfc(x), 4 * Ulp(erfc), "erfc");
        Agreement.Near(1 + erf, DcMath.Erfc(-x), 2 * Ulp(1), "erfc of −x");

        static double Ulp(double value) => Math.BitIncrement(value) - value;
    }

    [Fact]
    public void AgreesWithAnotherLibraryThroughout()
    {
        // That library keeps about ten digits.
        for (double x = -7; x < 26; x += 0.003)
        {
            Agreement.Near(SpecialFunctions.Erf(x), DcMath.Erf(x), 1e-9, $"erf({x})");
            Agreement.Near(1, DcMath.Erfc(x) / SpecialFunctions.Erfc(x), 1e-9, $"erfc({x})");
        }
    }

    [Theory]
    [InlineData(0, 0, 1)]
    [InlineData(30, 1, 0)]
    [InlineData(double.PositiveInfinity, 1, 0)]
    [InlineData(double.NegativeInfinity, -1, 2)]
    [InlineData(double.NaN, double.NaN, double.NaN)]
    public void EndsAreExact(double x, double erf, double erfc) =>
        Assert.Equal((erf, erfc), (DcMath.Erf(x), DcMath.Erfc(x)));
}
