using static System.Math;

namespace DcDsl.Tests.Constraints;

[DcProblem]
internal sealed partial class Hs39
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0];

    [CurveMap(Parameters = 4), EqualTo(0)]
    private static double Rule1(ReadOnlySpan<double> x) => x[1] - Pow(x[0], 3) - (x[2] * x[2]);

    [CurveMap(Parameters = 4), EqualTo(0)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0]) - x[1] - (x[3] * x[3]);
}

[DcProblem]
internal sealed partial class Hs40
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0] * x[1] * x[2] * x[3];

    [CurveMap(Parameters = 4), EqualTo(1)]
    private static double Rule1(ReadOnlySpan<double> x) => Pow(x[0], 3) + (x[1] * x[1]);

    [CurveMap(Parameters = 4), EqualTo(0)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0] * x[3]) - x[2];

    [CurveMap(Parameters = 4), EqualTo(0)]
    private static double Rule3(ReadOnlySpan<double> x) => (x[3] * x[3]) - x[1];
}

[DcProblem]
internal sealed partial class Hs41
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) => 2 - (x[0] * x[1] * x[2]);

    [CurveMap(Parameters = 4), EqualTo(0)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (2 * x[1]) + (2 * x[2]) - x[3];
}

[DcProblem]
internal sealed partial class Hs42
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Pow(x[0] - 1, 2) + Pow(x[1] - 2, 2) + Pow(x[2] - 3, 2) + Pow(x[3] - 4, 2);

    [CurveMap(Parameters = 4), EqualTo(2)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0];

    [CurveMap(Parameters = 4), EqualTo(2)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[2] * x[2]) + (x[3] * x[3]);
}

[DcProblem]
internal sealed partial class Hs43
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (2 * x[2] * x[2]) + (x[3] * x[3]) - (5 * x[0]) - (5 * x[1]) - (21 * x[2])
        + (7 * x[3]);

    [CurveMap(Parameters = 4), AtMost(8)]
    private static double Rule1(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]) + x[0] - x[1] + x[2] - x[3];

    [CurveMap(Parameters = 4), AtMost(10)]
    private static double Rule2(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (2 * x[1] * x[1]) + (x[2] * x[2]) + (2 * x[3] * x[3]) - x[0] - x[3];

    [CurveMap(Parameters = 4), AtMost(5)]
    private static double Rule3(ReadOnlySpan<double> x) =>
        (2 * x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (2 * x[0]) - x[1] - x[3];
}

[DcProblem]
internal sealed partial class Hs45
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) => 2 - (x[0] * x[1] * x[2] * x[3] * x[4] / 120);
}

[DcProblem]
internal sealed partial class Hs48
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 1, 2) + Pow(x[1] - x[2], 2) + Pow(x[3] - x[4], 2);

    [CurveMap(Parameters = 5), EqualTo(5)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + x[1] + x[2] + x[3] + x[4];

    [CurveMap(Parameters = 5), EqualTo(-3)]
    private static double Rule2(ReadOnlySpan<double> x) => x[2] - (2 * (x[3] + x[4]));
}

[DcProblem]
internal sealed partial class Hs60
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 1, 2) + Pow(x[0] - x[1], 2) + Pow(x[1] - x[2], 4);

    [CurveMap(Parameters = 3), EqualTo(4)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * (1 + (x[1] * x[1]))) + Pow(x[2], 4) - (3 * Sqrt(2));
}

[DcProblem]
internal sealed partial class Hs61
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        (4 * x[0] * x[0]) + (2 * x[1] * x[1]) + (2 * x[2] * x[2]) - (33 * x[0]) + (16 * x[1]) - (24 * x[2]);

    [CurveMap(Parameters = 3), EqualTo(7)]
    private static double Rule1(ReadOnlySpan<double> x) => (3 * x[0]) - (2 * x[1] * x[1]);

    [CurveMap(Parameters = 3), EqualTo(11)]
    private static double Rule2(ReadOnlySpan<double> x) => (4 * x[0]) - (x[2] * x[2]);
}

[DcProblem]
internal sealed partial class Hs63
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        1000 - (x[0] * x[0]) - (2 * x[1] * x[1]) - (x[2] * x[2]) - (x[0] * x[1]) - (x[0] * x[2]);

    [CurveMap(Parameters = 3), EqualTo(56)]
    private static double Rule1(ReadOnlySpan<double> x) => (8 * x[0]) + (14 * x[1]) + (7 * x[2]);

    [CurveMap(Parameters = 3), EqualTo(25)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]);
}

[DcProblem]
internal sealed partial class Hs64
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        (5 * x[0]) + (50000 / x[0]) + (20 * x[1]) + (72000 / x[1]) + (10 * x[2]) + (144000 / x[2]);

    [CurveMap(Parameters = 3), AtMost(1)]
    private static double Rule1(ReadOnlySpan<double> x) => (4 / x[0]) + (32 / x[1]) + (120 / x[2]);
}

[DcProblem]
internal sealed partial class Hs65
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Pow(x[0] - x[1], 2) + (Pow(x[0] + x[1] - 10, 2) / 9) + Pow(x[2] - 5, 2);

    [CurveMap(Parameters = 3), AtMost(48)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]);
}

[DcProblem]
internal sealed partial class Hs66
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (0.2 * x[2]) - (0.8 * x[0]);

    [CurveMap(Parameters = 3), AtLeast(0)]
    private static double Rule1(ReadOnlySpan<double> x) => x[1] - Exp(x[0]);

    [CurveMap(Parameters = 3), AtLeast(0)]
    private static double Rule2(ReadOnlySpan<double> x) => x[2] - Exp(x[1]);
}

[DcProblem]
internal sealed partial class Hs71
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (x[0] * x[3] * (x[0] + x[1] + x[2])) + x[2];

    [CurveMap(Parameters = 4), AtLeast(25)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] * x[1] * x[2] * x[3];

    [CurveMap(Parameters = 4), EqualTo(40)]
    private static double Rule2(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]);
}

[DcProblem]
internal sealed partial class Hs76
{
    [CurveMap(Parameters = 4), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (0.5 * x[1] * x[1]) + (x[2] * x[2]) + (0.5 * x[3] * x[3]) - (x[0] * x[2]) + (x[2] * x[3])
        - x[0] - (3 * x[1]) + x[2] - x[3];

    [CurveMap(Parameters = 4), AtMost(5)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (2 * x[1]) + x[2] + x[3];

    [CurveMap(Parameters = 4), AtMost(4)]
    private static double Rule2(ReadOnlySpan<double> x) => (3 * x[0]) + x[1] + (2 * x[2]) - x[3];

    [CurveMap(Parameters = 4), AtLeast(1.5)]
    private static double Rule3(ReadOnlySpan<double> x) => x[1] + (4 * x[2]);
}

[DcProblem]
internal sealed partial class Hs77
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Pow(x[0] - 1, 2) + Pow(x[0] - x[1], 2) + Pow(x[2] - 1, 2) + Pow(x[3] - 1, 4) + Pow(x[4] - 1, 6);

    [CurveMap(Parameters = 5), EqualTo(0)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * x[0] * x[3]) + Sin(x[3] - x[4]) - (2 * Sqrt(2));

    [CurveMap(Parameters = 5), EqualTo(8)]
    private static double Rule2(ReadOnlySpan<double> x) => x[1] + (Pow(x[2], 4) * x[3] * x[3]) - Sqrt(2);
}

[DcProblem]
internal sealed partial class Hs78
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) => x[0] * x[1] * x[2] * x[3] * x[4];

    [CurveMap(Parameters = 5), EqualTo(10)]
    private static double Rule1(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]) + (x[4] * x[4]);

    [CurveMap(Parameters = 5), EqualTo(0)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[1] * x[2]) - (5 * x[3] * x[4]);

    [CurveMap(Parameters = 5), EqualTo(-1)]
    private static double Rule3(ReadOnlySpan<double> x) => Pow(x[0], 3) + Pow(x[1], 3);
}

[DcProblem]
internal sealed partial class Hs79
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Pow(x[0] - 1, 2) + Pow(x[0] - x[1], 2) + Pow(x[1] - x[2], 2) + Pow(x[2] - x[3], 4) + Pow(x[3] - x[4], 4);

    [CurveMap(Parameters = 5), EqualTo(2)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (x[1] * x[1]) + Pow(x[2], 3) - (3 * Sqrt(2));

    [CurveMap(Parameters = 5), EqualTo(-2)]
    private static double Rule2(ReadOnlySpan<double> x) => x[1] - (x[2] * x[2]) + x[3] - (2 * Sqrt(2));

    [CurveMap(Parameters = 5), EqualTo(2)]
    private static double Rule3(ReadOnlySpan<double> x) => x[0] * x[4];
}

[DcProblem]
internal sealed partial class Hs80
{
    [CurveMap(Parameters = 5), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Exp(x[0] * x[1] * x[2] * x[3] * x[4]);

    [CurveMap(Parameters = 5), EqualTo(10)]
    private static double Rule1(ReadOnlySpan<double> x) =>
        (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]) + (x[3] * x[3]) + (x[4] * x[4]);

    [CurveMap(Parameters = 5), EqualTo(0)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[1] * x[2]) - (5 * x[3] * x[4]);

    [CurveMap(Parameters = 5), EqualTo(-1)]
    private static double Rule3(ReadOnlySpan<double> x) => Pow(x[0], 3) + Pow(x[1], 3);
}

[DcProblem]
internal sealed partial class Hs100
{
    [CurveMap(Parameters = 7), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Pow(x[0] - 10, 2) + (5 * Pow(x[1] - 12, 2)) + Pow(x[2], 4) + (3 * Pow(x[3] - 11, 2)) + (10 * Pow(x[4], 6))
        + (7 * x[5] * x[5]) + Pow(x[6], 4) - (4 * x[5] * x[6]) - (10 * x[5]) - (8 * x[6]);

    [CurveMap(Parameters = 7), AtMost(127)]
    private static double Rule1(ReadOnlySpan<double> x) =>
        (2 * x[0] * x[0]) + (3 * Pow(x[1], 4)) + x[2] + (4 * x[3] * x[3]) + (5 * x[4]);

    [CurveMap(Parameters = 7), AtMost(282)]
    private static double Rule2(ReadOnlySpan<double> x) => (7 * x[0]) + (3 * x[1]) + (10 * x[2] * x[2]) + x[3] - x[4];

    [CurveMap(Parameters = 7), AtMost(196)]
    private static double Rule3(ReadOnlySpan<double> x) =>
        (23 * x[0]) + (x[1] * x[1]) + (6 * x[5] * x[5]) - (8 * x[6]);

    [CurveMap(Parameters = 7), AtMost(0)]
    private static double Rule4(ReadOnlySpan<double> x) =>
        (4 * x[0] * x[0]) + (x[1] * x[1]) - (3 * x[0] * x[1]) + (2 * x[2] * x[2]) + (5 * x[5]) - (11 * x[6]);
}

[DcProblem]
internal sealed partial class Hs106
{
    [CurveMap(Parameters = 8), Sum]
    private static double Cost(ReadOnlySpan<double> x) => x[0] + x[1] + x[2];

    [CurveMap(Parameters = 8), AtMost(1)]
    private static double Rule1(ReadOnlySpan<double> x) => 0.0025 * (x[3] + x[5]);

    [CurveMap(Parameters = 8), AtMost(1)]
    private static double Rule2(ReadOnlySpan<double> x) => 0.0025 * (x[4] + x[6] - x[3]);

    [CurveMap(Parameters = 8), AtMost(1)]
    private static double Rule3(ReadOnlySpan<double> x) => 0.01 * (x[7] - x[4]);

    [CurveMap(Parameters = 8), AtLeast(-83333.333)]
    private static double Rule4(ReadOnlySpan<double> x) => (x[0] * x[5]) - (833.33252 * x[3]) - (100 * x[0]);

    [CurveMap(Parameters = 8), AtLeast(0)]
    private static double Rule5(ReadOnlySpan<double> x) =>
        (x[1] * x[6]) - (1250 * x[4]) - (x[1] * x[3]) + (1250 * x[3]);

    [CurveMap(Parameters = 8), AtLeast(1250000)]
    private static double Rule6(ReadOnlySpan<double> x) => (x[2] * x[7]) - (x[2] * x[4]) + (2500 * x[4]);
}
