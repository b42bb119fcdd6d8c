// The models of NIST's Statistical Reference Datasets for nonlinear regression, each as model minus observation.
// Some serve several data sets. b[0] is NIST's b1.
namespace DcDsl.Testing.Nist;

[DcProblem]
internal sealed partial class Bennett5
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * Math.Pow(b[1] + x, -1 / b[2]) - y;
}

[DcProblem]
internal sealed partial class Saturation
{
    [CurveMap(Parameters = 2), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * (1 - Math.Exp(-b[1] * x)) - y;
}

[DcProblem]
internal sealed partial class Chwirut
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        Math.Exp(-b[0] * x) / (b[1] + b[2] * x) - y;
}

[DcProblem]
internal sealed partial class DanWood
{
    [CurveMap(Parameters = 2), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * Math.Pow(x, b[1]) - y;
}

[DcProblem]
internal sealed partial class Enso
{
    [CurveMap(Parameters = 9), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] + Cycle(b[1], b[2], 12, x) + Cycle(b[4], b[5], b[3], x) + Cycle(b[7], b[8], b[6], x) - y;

    private static double Cycle(double cosine, double sine, double period, double x)
    {
        double angle = 2 * Math.PI * x / period;
        return cosine * Math.Cos(angle) + sine * Math.Sin(angle);
    }
}

[DcProblem]
internal sealed partial class Eckerle4
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] / b[1] * Math.Exp(-0.5 * Math.Pow((x - b[2]) / b[1], 2)) - y;
}

[DcProblem]
internal sealed partial class Gauss
{
    [CurveMap(Parameters = 8), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * Math.Exp(-b[1] * x) + Peak(b[2], b[3], b[4], x) + Peak(b[5], b[6], b[7], x) - y;

    private static double Peak(double height, double centre, double width, double x) =>
        height * Math.Exp(-Math.Pow(x - centre, 2) / Math.Pow(width, 2));
}

[DcProblem]
internal sealed partial class CubicRatio
{
    [CurveMap(Parameters = 7), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        (b[0] + b[1] * x + b[2] * x * x + b[3] * Math.Pow(x, 3))
        / (1 + b[4] * x + b[5] * x * x + b[6] * Math.Pow(x, 3)) - y;
}

[DcProblem]
internal sealed partial class Kirby2
{
    [CurveMap(Parameters = 5), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        (b[0] + b[1] * x + b[2] * x * x) / (1 + b[3] * x + b[4] * x * x) - y;
}

[DcProblem]
internal sealed partial class Lanczos
{
    [CurveMap(Parameters = 6), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * Math.Exp(-b[1] * x) + b[2] * Math.Exp(-b[3] * x) + b[4] * Math.Exp(-b[5] * x) - y;
}

[DcProblem]
internal sealed partial class Mgh09
{
    [CurveMap(Parameters = 4), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * (x * x + x * b[1]) / (x * x + x * b[2] + b[3]) - y;
}

[DcProblem]
internal sealed partial class Mgh10
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * Math.Exp(b[1] / (x + b[2])) - y;
}

[DcProblem]
internal sealed partial class Mgh17
{
    [CurveMap(Parameters = 5), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] + b[1] * Math.Exp(-x * b[3]) + b[2] * Math.Exp(-x * b[4]) - y;
}

[DcProblem]
internal sealed partial class Misra1b
{
    [CurveMap(Parameters = 2), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * (1 - Math.Pow(1 + b[1] * x / 2, -2)) - y;
}

[DcProblem]
internal sealed partial class Misra1c
{
    [CurveMap(Parameters = 2), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * (1 - Math.Pow(1 + 2 * b[1] * x, -0.5)) - y;
}

[DcProblem]
internal sealed partial class Misra1d
{
    [CurveMap(Parameters = 2), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] * b[1] * x * Math.Pow(1 + b[1] * x, -1) - y;
}

[DcProblem]
internal sealed partial class Nelson
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x1, double x2, double y) =>
        b[0] - b[1] * x1 * Math.Exp(-b[2] * x2) - Math.Log(y);
}

[DcProblem]
internal sealed partial class Rat42
{
    [CurveMap(Parameters = 3), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] / (1 + Math.Exp(b[1] - b[2] * x)) - y;
}

[DcProblem]
internal sealed partial class Rat43
{
    [CurveMap(Parameters = 4), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] / Math.Pow(1 + Math.Exp(b[1] - b[2] * x), 1 / b[3]) - y;
}

[DcProblem]
internal sealed partial class Roszman1
{
    [CurveMap(Parameters = 4), Squared]
    public static double Fit(ReadOnlySpan<double> b, double x, double y) =>
        b[0] - b[1] * x - Math.Atan(b[2] / (x - b[3])) / Math.PI - y;
}
