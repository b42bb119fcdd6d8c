using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Constraints;

/// <summary>From Hock and Schittkowski, Test Examples for Nonlinear Programming Codes, at their own starts.</summary>
public class HockSchittkowskiTests
{
    private const double Free = double.PositiveInfinity;

    private static readonly Dictionary<int, Case> Cases = new()
    {
        [1] = new(() => new Hs1(), [-2, 1], 0, Lower: [-Free, -1.5]),
        [3] = new(() => new Hs3(), [10, 1], 0, Lower: [-Free, 0]),
        [4] = new(() => new Hs4(), [1.125, 0.125], 8.0 / 3, Lower: [1, 0]),
        [5] = new(() => new Hs5(), [0, 0], -(Math.Sqrt(3) / 2) - (Math.PI / 3), Lower: [-1.5, -3], Upper: [4, 3]),
        [6] = new(() => new Hs6(), [-1.2, 1], 0),
        [7] = new(() => new Hs7(), [2, 2], -Math.Sqrt(3)),
        [8] = new(() => new Hs8(), [2, 1], -1),
        [9] = new(() => new Hs9(), [0, 0], -0.5),
        [10] = new(() => new Hs10(), [-10, 10], -1),
        [11] = new(() => new Hs11(), [4.9, 0.1], -8.498464223),
        [12] = new(() => new Hs12(), [0, 0], -30),
        [14] = new(() => new Hs14(), [2, 2], 9 - (2.875 * Math.Sqrt(7))),
        [15] = new(() => new Hs15(), [-2, 1], 306.5, Upper: [0.5, Free]),
        [17] = new(() => new Hs17(), [-2, 1], 1, Lower: [-0.5, -Free], Upper: [0.5, 1]),
        [18] = new(() => new Hs18(), [2, 2], 5, Lower: [2, 0], Upper: [50, 50]),
        [19] = new(() => new Hs19(), [20.1, 5.84], -6961.81387558, Lower: [13, 0], Upper: [100, 100]),
        [21] = new(() => new Hs21(), [-1, -1], -99.96, Lower: [2, -50], Upper: [50, 50]),
        [22] = new(() => new Hs22(), [2, 2], 1),
        [23] = new(() => new Hs23(), [3, 1], 2, Lower: [-50, -50], Upper: [50, 50]),
        [24] = new(() => new Hs24(), [1, 0.5], -1, Lower: [0, 0]),
        [26] = new(() => new Hs26(), [-2.6, 2, 2], 0),
        [27] = new(() => new Hs27(), [2, 2, 2], 0.04),
        [28] = new(() => new Hs28(), [-4, 1, 1], 0),
        [29] = new(() => new Hs29(), [1, 1, 1], -16 * Math.Sqrt(2)),
        [30] = new(() => new Hs30(), [1, 1, 1], 1, Lower: [1, -10, -10], Upper: [10, 10, 10]),
        [31] = new(() => new Hs31(), [1, 1, 1], 6, Lower: [-10, 1, -10], Upper: [10, 10, 1]),
        [32] = new(() => new Hs32(), [0.1, 0.7, 0.2], 1, Lower: [0, 0, 0]),
        [34] = new(() => new Hs34(), [0, 1.05, 2.9], -Math.Log(Math.Log(10)), Lower: [0, 0, 0], Upper: [100, 100, 10]),
        [35] = new(() => new Hs35(), [0.5, 0.5, 0.5], 1.0 / 9, Lower: [0, 0, 0]),
        [36] = new(() => new Hs36(), [10, 10, 10], -3300, Lower: [0, 0, 0], Upper: [20, 11, 42]),
        [37] = new(() => new Hs37(), [10, 10, 10], -3456, Lower: [0, 0, 0], Upper: [42, 42, 42]),
        [39] = new(() => new Hs39(), [2, 2, 2, 2], -1),
        [40] = new(() => new Hs40(), [0.8, 0.8, 0.8, 0.8], -0.25),
        [41] = new(() => new Hs41(), [2, 2, 2, 2], 52.0 / 27, Lower: [0, 0, 0, 0], Upper: [1, 1, 1, 2]),
        [42] = new(() => new Hs42(), [1, 1, 1, 1], 28 - (10 * Math.Sqrt(2))),
        [43] = new(() => new Hs43(), [0, 0, 0, 0], -44),
        [45] = new(() => new Hs45(), [2, 2, 2, 2, 2], 1, Lower: [0, 0, 0, 0, 0], Upper: [1, 2, 3, 4, 5]),
        [48] = new(() => new Hs48(), [3, 5, -3, 2, -2], 0),
        [60] = new(() => new Hs60(), [2, 2, 2], 0.03256820025, Lower: [-10, -10, -10], Upper: [10, 10, 10]),
        [61] = new(() => new Hs61(), [0, 0, 0], -143.6461422),
        [63] = new(() => new Hs63(), [2, 2, 2], 961.7151721, Lower: [0, 0, 0]),
        [64] = new(() => new Hs64(), [1, 1, 1], 6299.842428, Lower: [1e-5, 1e-5, 1e-5]),
        [65] = new(() => new Hs65(), [-5, 5, 0], 0.9535288567, Lower: [-4.5, -4.5, -5], Upper: [4.5, 4.5, 5]),
        [66] = new(() => new Hs66(), [0, 1.05, 2.9], 0.5181632741, Lower: [0, 0, 0], Upper: [100, 100, 10]),
        [71] = new(() => new Hs71(), [1, 5, 5, 1], 17.0140173, Lower: [1, 1, 1, 1], Upper: [5, 5, 5, 5]),
        [76] = new(() => new Hs76(), [0.5, 0.5, 0.5, 0.5], -4.681818181, Lower: [0, 0, 0, 0]),
        [77] = new(() => new Hs77(), [2, 2, 2, 2, 2], 0.24150513),
        [78] = new(() => new Hs78(), [-2, 1.5, 2, -1, -1], -2.91970041),
        [79] = new(() => new Hs79(), [2, 2, 2, 2, 2], 0.0787768209),
        [80] = new(
            () => new Hs80(), [-2, 2, 2, -1, -1], 0.0539498478,
            Lower: [-2.3, -2.3, -3.2, -3.2, -3.2], Upper: [2.3, 2.3, 3.2, 3.2, 3.2]),
        [100] = new(() => new Hs100(), [1, 2, 0, 4, 0, 1, 1], 680.6300573),
        [106] = new(
            () => new Hs106(), [5000, 5000, 5000, 200, 350, 150, 225, 425], 7049.2480205,
            Lower: [100, 1000, 1000, 10, 10, 10, 10, 10], Upper: [10000, 10000, 10000, 1000, 1000, 1000, 1000, 1000]),
    };

    public static TheoryData<int> Numbers => [.. Cases.Keys];

    [Theory, MemberData(nameof(Numbers))]
    public void ReachesTheOptimum(int number)
    {
        Case known = Cases[number];
        (Problem problem, double[] x) = (known.Create(), [.. known.Start]);
        double[] lower = known.Lower ?? Fill(x.Length, _ => -Free), upper = known.Upper ?? Fill(x.Length, _ => Free);
        problem.SetBounds(lower, upper);

        // Problem 61 starts on a ridge between two minima, where its constraints have no slope to choose by.
        SolveResult result = Converge(problem, x, search: number == 61);

        Assert.Equal(known.Optimum, result.Objective, (1e-7 * Math.Abs(known.Optimum)) + 1e-10);
        Assert.InRange(result.Violation, 0, 1e-8);
        Assert.All(x, (value, j) => Assert.InRange(value, lower[j], upper[j]));
    }

    private sealed record Case(
        Func<Problem> Create, double[] Start, double Optimum, double[]? Lower = null, double[]? Upper = null);
}
