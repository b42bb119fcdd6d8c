using static System.Math;

namespace DcDsl.Tests.Constraints;

[DcProblem]
internal sealed partial class Hs1
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (100 * Pow(x[1] - (x[0] * x[0]), 2)) + Pow(1 - x[0], 2);
}

[DcProblem]
internal sealed partial class Hs3
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => x[1] + (1e-5 * Pow(x[1] - x[0], 2));
}

[DcProblem]
internal sealed partial class Hs4
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (Pow(x[0] + 1, 3) / 3) + x[1];
}

[DcProblem]
internal sealed partial class Hs5
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        Sin(x[0] + x[1]) + Pow(x[0] - x[1], 2) - (1.5 * x[0]) + (2.5 * x[1]) + 1;
}

[DcProblem]
internal sealed partial class Hs6
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(1 - x[0], 2);

    [CurveMap(Parameters = 2), EqualTo(0)]
    private static double Rule1(ReadOnlySpan<double> x) => 10 * (x[1] - (x[0] * x[0]));
}

[DcProblem]
internal sealed partial class Hs7
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Log(1 + (x[0] * x[0])) - x[1];

    [CurveMap(Parameters = 2), EqualTo(4)]
    private static double Rule1(ReadOnlySpan<double> x) => Pow(1 + (x[0] * x[0]), 2) + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs8
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (0 * x[0]) - 1;

    [CurveMap(Parameters = 2), EqualTo(25)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), EqualTo(9)]
    private static double Rule2(ReadOnlySpan<double> x) => x[0] * x[1];
}

[DcProblem]
internal sealed partial class Hs9
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Sin(PI * x[0] / 12) * Cos(PI * x[1] / 16);

    [CurveMap(Parameters = 2), EqualTo(0)]
    private static double Rule1(ReadOnlySpan<double> x) => (4 * x[0]) - (3 * x[1]);
}

[DcProblem]
internal sealed partial class Hs10
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => x[0] - x[1];

    [CurveMap(Parameters = 2), AtMost(1)]
    private static double Rule1(ReadOnlySpan<double> x) => (3 * x[0] * x[0]) - (2 * x[0] * x[1]) + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs11
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 5, 2) + (x[1] * x[1]) - 25;

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule1(ReadOnlySpan<double> x) => x[1] - (x[0] * x[0]);
}

[DcProblem]
internal sealed partial class Hs12
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        (0.5 * x[0] * x[0]) + (x[1] * x[1]) - (x[0] * x[1]) - (7 * x[0]) - (7 * x[1]);

    [CurveMap(Parameters = 2), AtMost(25)]
    private static double Rule1(ReadOnlySpan<double> x) => (4 * x[0] * x[0]) + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs14
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 2, 2) + Pow(x[1] - 1, 2);

    [CurveMap(Parameters = 2), AtMost(1)]
    private static double Rule1(ReadOnlySpan<double> x) => (0.25 * x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), EqualTo(-1)]
    private static double Rule2(ReadOnlySpan<double> x) => x[0] - (2 * x[1]);
}

[DcProblem]
internal sealed partial class Hs15
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (100 * Pow(x[1] - (x[0] * x[0]), 2)) + Pow(1 - x[0], 2);

    [CurveMap(Parameters = 2), AtLeast(1)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] * x[1];

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule2(ReadOnlySpan<double> x) => x[0] + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs17
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (100 * Pow(x[1] - (x[0] * x[0]), 2)) + Pow(1 - x[0], 2);

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[1] * x[1]) - x[0];

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0]) - x[1];
}

[DcProblem]
internal sealed partial class Hs18
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (0.01 * x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), AtLeast(25)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] * x[1];

    [CurveMap(Parameters = 2), AtLeast(25)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs19
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 10, 3) + Pow(x[1] - 20, 3);

    [CurveMap(Parameters = 2), AtLeast(100)]
    private static double Rule1(ReadOnlySpan<double> x) => Pow(x[0] - 5, 2) + Pow(x[1] - 5, 2);

    [CurveMap(Parameters = 2), AtMost(82.81)]
    private static double Rule2(ReadOnlySpan<double> x) => Pow(x[1] - 5, 2) + Pow(x[0] - 6, 2);
}

[DcProblem]
internal sealed partial class Hs21
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (0.01 * x[0] * x[0]) + (x[1] * x[1]) - 100;

    [CurveMap(Parameters = 2), AtLeast(10)]
    private static double Rule1(ReadOnlySpan<double> x) => (10 * x[0]) - x[1];
}

[DcProblem]
internal sealed partial class Hs22
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - 2, 2) + Pow(x[1] - 1, 2);

    [CurveMap(Parameters = 2), AtMost(2)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + x[1];

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule2(ReadOnlySpan<double> x) => x[1] - (x[0] * x[0]);
}

[DcProblem]
internal sealed partial class Hs23
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), AtLeast(1)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + x[1];

    [CurveMap(Parameters = 2), AtLeast(1)]
    private static double Rule2(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), AtLeast(9)]
    private static double Rule3(ReadOnlySpan<double> x) => (9 * x[0] * x[0]) + (x[1] * x[1]);

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule4(ReadOnlySpan<double> x) => (x[0] * x[0]) - x[1];

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule5(ReadOnlySpan<double> x) => (x[1] * x[1]) - x[0];
}

[DcProblem]
internal sealed partial class Hs24
{
    [CurveMap(Parameters = 2), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (Pow(x[0] - 3, 2) - 9) * Pow(x[1], 3) / (27 * Sqrt(3));

    [CurveMap(Parameters = 2), AtLeast(0)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] / Sqrt(3)) - x[1];

    [CurveMap(Parameters = 2), Between(0, 6)]
    private static double Rule2(ReadOnlySpan<double> x) => x[0] + (Sqrt(3) * x[1]);
}

[DcProblem]
internal sealed partial class Hs26
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] - x[1], 2) + Pow(x[1] - x[2], 4);

    [CurveMap(Parameters = 3), EqualTo(3)]
    private static double Rule1(ReadOnlySpan<double> x) => ((1 + (x[1] * x[1])) * x[0]) + Pow(x[2], 4);
}

[DcProblem]
internal sealed partial class Hs27
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (0.01 * Pow(x[0] - 1, 2)) + Pow(x[1] - (x[0] * x[0]), 2);

    [CurveMap(Parameters = 3), EqualTo(-1)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (x[2] * x[2]);
}

[DcProblem]
internal sealed partial class Hs28
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] + x[1], 2) + Pow(x[1] + x[2], 2);

    [CurveMap(Parameters = 3), EqualTo(1)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (2 * x[1]) + (3 * x[2]);
}

[DcProblem]
internal sealed partial class Hs29
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0] * x[1] * x[2];

    [CurveMap(Parameters = 3), AtMost(48)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * x[0]) + (2 * x[1] * x[1]) + (4 * x[2] * x[2]);
}

[DcProblem]
internal sealed partial class Hs30
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]) + (x[2] * x[2]);

    [CurveMap(Parameters = 3), AtLeast(1)]
    private static double Rule1(ReadOnlySpan<double> x) => (x[0] * x[0]) + (x[1] * x[1]);
}

[DcProblem]
internal sealed partial class Hs31
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => (9 * x[0] * x[0]) + (x[1] * x[1]) + (9 * x[2] * x[2]);

    [CurveMap(Parameters = 3), AtLeast(1)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] * x[1];
}

[DcProblem]
internal sealed partial class Hs32
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => Pow(x[0] + (3 * x[1]) + x[2], 2) + (4 * Pow(x[0] - x[1], 2));

    [CurveMap(Parameters = 3), AtLeast(3)]
    private static double Rule1(ReadOnlySpan<double> x) => (6 * x[1]) + (4 * x[2]) - Pow(x[0], 3);

    [CurveMap(Parameters = 3), EqualTo(1)]
    private static double Rule2(ReadOnlySpan<double> x) => x[0] + x[1] + x[2];
}

[DcProblem]
internal sealed partial class Hs34
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0];

    [CurveMap(Parameters = 3), AtLeast(0)]
    private static double Rule1(ReadOnlySpan<double> x) => x[1] - Exp(x[0]);

    [CurveMap(Parameters = 3), AtLeast(0)]
    private static double Rule2(ReadOnlySpan<double> x) => x[2] - Exp(x[1]);
}

[DcProblem]
internal sealed partial class Hs35
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) =>
        9 - (8 * x[0]) - (6 * x[1]) - (4 * x[2]) + (2 * x[0] * x[0]) + (2 * x[1] * x[1]) + (x[2] * x[2])
        + (2 * x[0] * x[1]) + (2 * x[0] * x[2]);

    [CurveMap(Parameters = 3), AtMost(3)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + x[1] + (2 * x[2]);
}

[DcProblem]
internal sealed partial class Hs36
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0] * x[1] * x[2];

    [CurveMap(Parameters = 3), AtMost(72)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (2 * x[1]) + (2 * x[2]);
}

[DcProblem]
internal sealed partial class Hs37
{
    [CurveMap(Parameters = 3), Sum]
    private static double Cost(ReadOnlySpan<double> x) => -x[0] * x[1] * x[2];

    [CurveMap(Parameters = 3), Between(0, 72)]
    private static double Rule1(ReadOnlySpan<double> x) => x[0] + (2 * x[1]) + (2 * x[2]);
}
