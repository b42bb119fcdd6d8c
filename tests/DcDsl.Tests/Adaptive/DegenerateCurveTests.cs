using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Curves on which some unknown has no effect, or too much, in the general solver.</summary>
public partial class DegenerateCurveTests
{
    [Theory]
    [InlineData(0.3, 0)]
    [InlineData(0, 0)]
    [InlineData(0.3, 1e-9)]
    [InlineData(-2, 1e-4)]
    public void TheAngleOfARoundSpotDoesNotRunOff(double angle, double ellipticity)
    {
        double[] u = Fill(81, i => i % 9), v = Fill(81, i => i / 9);
        var spot = new Spot(u, v, Fill(81, i => Spot.Fit([1.2, 2.4, 0.7, 10], u[i], v[i], 0)));
        double[] x = [1.5, 1.5 + ellipticity, angle, 8];

        SolveResult result = Converge(General(spot), x);

        Assert.InRange(result.Objective, 0, 1e-20);
        Assert.InRange(x[2], -4 * Math.PI, 4 * Math.PI);
        Assert.InRange(result.Iterations, 1, 40);
    }

    [Theory]
    [InlineData(1e3)]
    [InlineData(1e6)]
    [InlineData(1e9)]
    public void ADecayThatIsOverBeforeTheSecondRowIsFound(double spacing)
    {
        var decay =
            new OnCurve<Squared>(Fill(10, i => spacing * i), Fill(10, i => (5 * Math.Exp(-i / 3.0)) + 2), new());
        double[] x = [1, 1, 1];

        Converge(General(decay), x);

        Expect.Close([5, 1, 2], [x[0], 3 * spacing * x[1], x[2]], 1e-7);
    }

    [Fact]
    public void APeakThatVanishesOnItsBoundIsAnAnswer()
    {
        double[] t = Fill(60, i => (i + 1) / 5.0);
        double[] y = Fill(60, i => (4 * Math.Exp(-Math.Pow(t[i] - 3, 2))) + (0.1 * Math.Sin(5.0 * (i + 1) * (i + 1))));
        Problem peaks = General(new TwoPeaks(t, y));
        peaks.SetBounds([0, 2, 0.3, 0, 8, 0.3], [50, 4, 3, 50, 10, 3]);
        double[] x = [3, 3.2, 1, 1, 9, 1];

        SolveResult result = Converge(peaks, x);

        Assert.InRange(result.Iterations, 1, 40);
        Assert.Equal(0, x[3]);
        Assert.Equal([4, 5], peaks.UndeterminedUnknowns(x));
    }

    [Theory]
    [InlineData(1e6)]
    [InlineData(1.7e9)]
    public void AnOffsetOfTheTimesChangesNoFit(double offset)
    {
        double[] t = Fill(20, i => i / 2.0);
        double[] y = Fill(20, i => Peak.Fit([10, 3.8, 0.8, 0.3], t[i], 0.1 * Math.Sin(i * i)) + (i % 9 == 1 ? 4 : 0));

        double expected = Converge(General(new Peak(t, y)), [9.9, 3.81, 0.82, 0.3]).Objective;
        SolveResult result =
            Converge(General(new Peak(Fill(20, i => t[i] + offset), y)), [9.9, 3.81 + offset, 0.82, 0.3]);

        Assert.Equal(expected, result.Objective, 1e-4);
    }

    [Fact]
    public void NorDoesItWidenTheFirstSmoothing()
    {
        int iterations = 0;
        for (int seed = 0; seed < 60; seed++)
        {
            var draw = new Simulation(seed);
            double[] y =
                Fill(20, i => Peak.Fit([10, 3.8, 0.8, 0.3], i / 2.0, 0.1 * draw.Normal()) + (i % 9 == 1 ? 4 : 0));
            var problem = new UncappedPeak(Fill(20, i => 1.7e9 + (i / 2.0)), y);
            iterations += Converge(General(problem), [9.9, 1.7e9 + 3.81, 0.82, 0.3]).Iterations;
        }

        Assert.InRange(iterations, 1, 7000);
    }

    private static Problem General(Problem problem)
    {
        problem.Schedule = new AdaptiveSchedule(StepKind.Newton);
        return problem;
    }

    private static double Bell(double height, double distance) => height * Math.Exp(-distance * distance);

    [DcProblem]
    private sealed partial class Spot
    {
        [CurveMap(Parameters = 4), Squared]
        public static double Fit(ReadOnlySpan<double> p, double u, double v, double y)
        {
            double cos = Math.Cos(p[2]), sin = Math.Sin(p[2]);
            double a = ((cos * (u - 4)) + (sin * (v - 4))) / p[0], b = ((cos * (v - 4)) - (sin * (u - 4))) / p[1];
            return (p[3] * Math.Exp(-((a * a) + (b * b)) / 2)) - y;
        }
    }

    [DcProblem]
    private sealed partial class TwoPeaks
    {
        [CurveMap(Parameters = 6), Squared]
        private static double Fit(ReadOnlySpan<double> p, double t, double y) =>
            Bell(p[0], (t - p[1]) / p[2]) + Bell(p[3], (t - p[4]) / p[5]) - y;
    }

    [DcProblem]
    private sealed partial class UncappedPeak
    {
        [CurveMap(Parameters = 4), L1]
        private static double Fit(ReadOnlySpan<double> p, double t, double y) => Peak.Fit(p, t, y);
    }

    [DcProblem]
    private sealed partial class Peak
    {
        [CurveMap(Parameters = 4), CappedL1(Beta = 0.39)]
        public static double Fit(ReadOnlySpan<double> p, double t, double y) =>
            Bell(p[0], (t - p[1]) / p[2]) + p[3] - y;
    }
}
