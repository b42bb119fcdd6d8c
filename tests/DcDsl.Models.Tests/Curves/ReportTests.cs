using System.Text.Json;
using DcDsl.Curves;
using static DcDsl.Models.Tests.Curves.Simulated;

namespace DcDsl.Models.Tests.Curves;

// The figures are R's and SciPy's.
public partial class ReportTests
{
    private static readonly Curve Decay = new("decay(t)");

    [Fact]
    public void ADoseResponseCurveHasItsErrorsIntervalsCriteriaAndBands()
    {
        double[][] dnase = Columns("dnase.csv");

        CurveFit fit = new Curve("logistic4(x)").Fit(dnase[0], dnase[1]);

        (ProfileInterval mid, BandPoint band) = (fit.Profile("mid"), fit.Band([2.0])[0]);
        Digits([-0.0078972, 2.377239, 4.514990, 0.941107], fit.Values);
        Digits([0.0171997, 0.109516, 0.460889, 0.050480], fit.Parameters.Select(one => one.StandardError));
        Digits(
            [3.718364, 5.950487, -74.69379, -70.83085], [mid.Lower, mid.Upper, fit.Report!.Aic, fit.Report.Bic], 1e-5);
        Digits([0.748858, 0.018442, 0.046929], [band.Value, band.Confidence, band.Prediction]);
    }

    [Fact]
    public void CountsHaveTheirLikelihood()
    {
        CurveFit fit = Decay.WithLoss(new Poisson()).Fit(Grid(0, 7, 8), [52, 29, 21, 9, 8, 2, 3, 0]);

        Digits([52.83772, 0.545946, 4.934991], [.. fit.Values, fit.Deviance], 1e-5);
        Digits([6.12323, 0.057486], fit.Parameters.Select(one => one.StandardError));
    }

    [Theory]
    [InlineData("gaussian(t)", false)]
    [InlineData("gaussian(t) + constant()", true)]
    [InlineData("gaussian(t) + constant()", false)]
    public void CountsMayBeZeroFarAndWide(string model, bool isBounded)
    {
        (Simulated random, double[] t) = (new(1), Grid(-60, 60, 241));
        double[] y = Array.ConvertAll(t, x => random.Count(20 * Math.Exp(-x * x / 2)));
        Curve curve = new Curve(model).WithLoss(new Poisson());

        CurveFit fit = (isBounded ? curve.WithBounds("offset", lower: 0) : curve).Fit(t, y);

        // The likeliest Gaussian has the moments of the counts.
        double total = y.Sum(), mean = t.Zip(y, (x, n) => x * n).Sum() / total;
        double width = Math.Sqrt(t.Zip(y, (x, n) => (x - mean) * (x - mean) * n).Sum() / total);
        Assert.Equal(SolveStatus.Converged, fit.Status);
        Close([total / 2, mean, width], [fit["area"].Value, fit["centre"].Value, fit["width"].Value], 1e-3);
        Digits(
            [width / Math.Sqrt(total), Math.Sqrt(total) / 2],
            [fit["centre"].StandardError, fit["area"].StandardError],
            1e-3);
    }

    [Fact]
    public void KnownSigmasAreNotRescaled()
    {
        // A line through two points leaves no residual, and still has errors.
        CurveFit fit = new Curve("line(x)").Fit([0.0, 2], [1, 5], sigma: [3, 4]);
        Stated stated = new(t: [0, 2], y: [1, 5], sigma: [3, 4]);

        Digits([3, 2.5], fit.Parameters.Select(one => one.StandardError), 1e-9);
        Digits([3, 2.5], stated.StandardErrors([1.0, 2]), 1e-9);
        Digits([0.7388827, 0.4237108], fit.Parameters.Select(one => one.PValue), 1e-6);
    }

    [Fact]
    public void TestsAreStudents()
    {
        CurveFit fit = new Curve("line(x)").Fit(Grid(1, 6, 6), [1.1, 1.9, 3.2, 3.9, 5.05, 6.1]);

        Digits([0.84111656, 6.157108e-06], fit.Parameters.Select(one => one.PValue), 1e-6);
    }

    [Fact]
    public void AProfileSaysWhereItIsOpenOrBounded()
    {
        // The rise is over before the first row, so no rate is too fast.
        Curve rise = new("a*(1 - exp(-k*t))");
        (double[] t, double[] y) = (Grid(1, 6, 6), [0.95, 1.05, 0.96, 1.03, 1.0, 0.98]);

        ProfileInterval open =
            rise.Fit(t, y).Profile("k"), bounded = rise.WithBounds("k", upper: 8).Fit(t, y).Profile("k");

        Assert.Equal(new(open.Lower, double.PositiveInfinity, IntervalEnd.Likelihood, IntervalEnd.Open), open);
        Assert.Equal((8, IntervalEnd.Bound), (bounded.Upper, bounded.UpperEnd));
        Assert.Equal(IntervalEnd.Unknown, rise.WithLoss(new L1()).Fit(t, y).Profile("k").LowerEnd);
    }

    [Fact]
    public void NoCountAtAllStillLimitsTheRate()
    {
        CurveFit fit = new Curve("rate*t").WithLoss(new Poisson()).Fit([1.0, 3], [0, 0]);

        Digits([1.959964 * 1.959964 / 2 / 4], [fit.Profile("rate").Upper], 1e-3);
    }

    [Fact]
    public void ADerivedQuantityHasTheErrorThatItWouldAsAParameter()
    {
        double[] t = Grid(0, 5, 20), y = new Simulated(1).Noisy(Decay, [3, 0.8], t, 0.05);
        Estimate direct = new Curve("a*2^(-t/half)").Fit(t, y)["half"];

        CurveFit fit = Decay.WithDerived("half", "log(2)/k").Fit(t, y);

        Estimate differenced = fit.Report!.Derive("half", x => Math.Log(2) / x[1]);
        Digits([direct.Value, direct.StandardError], [fit["half"].Value, fit["half"].StandardError]);
        Digits([direct.Value, direct.StandardError], [differenced.Value, differenced.StandardError]);
    }

    [Fact]
    public void ErrorsInBothCoordinatesAreThoseOfOdr()
    {
        double[] i = [.. Enumerable.Range(1, 6000).Select(row => (double)row)];
        double[] x = Array.ConvertAll(i, k => (5 * k / 6000) + (0.07 * Math.Sin(k * k)));
        double[] y = Array.ConvertAll(i, k => (5 * Math.Exp(-3.5 * k / 6000)) + (0.07 * Math.Cos(3 * k * k)));

        CurveFit fit = Decay.FitOrthogonal(x, y);

        Optimum(7.275596, fit.Result);
        Digits([4.999156, 0.700046], fit.Values, 2e-6);
        Digits([0.006122, 0.000765], fit.Parameters.Select(one => one.StandardError), 1e-3);
    }

    [Fact]
    public void AProfileAllowsForErrorsInX()
    {
        // For a line through 0 with sigmas of 1, χ² is Σ(y − ax)²/(1 + a²).
        (double[] x, double[] y, double[] ones) = ([1, 2, 3, 4], [2.5, 3.5, 7, 7.5], [1, 1, 1, 1]);
        CurveFit fit = new Curve("a*x").FitOrthogonal(x, y, null, ones, ones);

        ProfileInterval slope = fit.Profile("a");

        double level = ChiSquare(fit.Values[0]) + (1.959964 * 1.959964);
        Digits([level, level], [ChiSquare(slope.Lower), ChiSquare(slope.Upper)], 1e-5);
        Assert.True(slope.Upper - fit.Values[0] > 1.5 * (fit.Values[0] - slope.Lower));

        double ChiSquare(double a) => x.Zip(y, (u, v) => Math.Pow(v - (a * u), 2)).Sum() / (1 + (a * a));
    }

    [Fact]
    public void AnyProblemHasTheBandsOfItsCurve()
    {
        double[] t = Grid(0, 7, 8), y = [52, 29, 21, 9, 8, 2, 3, 0];

        Assert.All([Decay, Decay.WithLoss(new Poisson())], curve =>
        {
            CurveFit fit = curve.Fit(t, y);
            (BandPoint expected, FitReport report) = (fit.Band([2.5], 0.9)[0], new(curve.ToProblem(t, y), fit.Values));
            BandPoint found = report.Band(p => p[0] * Math.Exp(-p[1] * 2.5), 0.9);
            Digits([expected.Confidence, expected.Prediction], [found.Confidence, found.Prediction], 1e-6);
            Digits([expected.Confidence], [report.Band(p => p[0] * Math.Exp(-p[1] * 2.5), 0.9, sigma: 0).Prediction]);
        });
    }

    [Fact]
    public void ARegressionHasTheReportAndTheProfilesOfGlm()
    {
        Regression model = new(new DenseMatrix(8, 1, Grid(0, 7, 8)), [52, 29, 21, 9, 8, 2, 3, 0]);
        RegressionFit fit = model.Fit(new Poisson());

        (FitReport report, ProfileInterval rate) = (model.Report(fit, ["t"]), model.Profile(fit)[0]);

        Digits([0.057486, 38.4259, 38.5848], [report["t"].StandardError, report.Aic, report.Bic]);
        Digits([-0.663596, -0.437756], [rate.Lower, rate.Upper]);
        Assert.Contains("\nintercept ", report.ToString());
    }

    [Fact]
    public void ThousandsOfGroupsHaveTheErrorsOfTheirJointFit()
    {
        // Each group is a line's two ends, measured twice. Its own level is independent of the shared slope.
        const int Groups = 2500;
        double[] t = [.. Enumerable.Range(0, 4 * Groups).Select(row => row % 4 < 2 ? -1.0 : 1)];
        double[] y = [.. t.Select((at, row) => (row / 4) + (3 * at) + (row % 2 == 0 ? 1 : -1))];
        string[] labels = [.. t.Select((_, row) => $"{row / 4}")];

        CurveFit last = new Curve("line(t)").WithDerived("end", "intercept + 100*slope")
            .FitGroups(t, y, labels, ["slope"], [0, 0], sigma: [.. t.Select(_ => 1.0)])[^1];

        Digits(
            [0.5, 0.01, Math.Sqrt(1.25)], last.Parameters.Concat(last.Derived).Select(one => one.StandardError), 1e-9);
    }

    [Fact]
    public void AReportPrintsAndSerialisesWithItsReasons()
    {
        double[] t = Grid(0, 5, 20), y = new Simulated(1).Noisy(Decay, [3, 0.8], t, 0.05);
        CurveFit fit = new Curve("a*b*exp(-k*t)").Fit(t, y);

        JsonElement json = JsonSerializer.SerializeToElement(fit);

        Assert.Equal("Undetermined", json.GetProperty("Parameters")[0].GetProperty("Reason").GetString());
        Assert.Equal(18, json.GetProperty("Report").GetProperty("DegreesOfFreedom").GetInt32());
        Assert.Matches(@"\nb +\S+ no error: Undetermined\nk +0\.\d+ +0\.0\d+ ", fit.ToString());
    }

    [Theory]
    [InlineData("sigmas")]
    [InlineData("counts")]
    [InlineData("errors in x")]
    [InlineData("profile")]
    public void IntervalsAndBandsCoverTheTruthAsOftenAsTheySay(string kind)
    {
        const int Fits = 1000;
        Simulated random = new(7);
        Curve curve =
            kind == "counts" ? Decay.WithLoss(new Poisson()) : kind == "profile" ? new("michaelismenten(t)") : Decay;
        (double[] truth, double[] t) =
            kind == "profile" ? ([6.0, 6], Grid(0.5, 5, 8)) : ((double[])[6, 0.3], Grid(0, 5, 30));
        double[] means = curve.Evaluate(truth, t), sigma = Array.ConvertAll(t, x => 0.1 + (x / 20));
        (int parameter, int band) = (0, 0);
        for (int k = 0; k < Fits; k++)
        {
            CurveFit fit = kind switch
            {
                "sigmas" => curve.Fit(t, Noisy(means), truth, sigma),
                "counts" => curve.Fit(t, Array.ConvertAll(means, random.Count), truth),
                "profile" => curve.Fit(t, Noisy(means, 0.2), truth),
                _ => curve.FitOrthogonal(Noisy(t, 0.1), Noisy(means), truth, [.. t.Select(_ => 0.1)], sigma),
            };
            (double lower, double upper) = kind == "profile" && fit.Profile("km") is var profile
                ? new(profile.Lower, profile.Upper)
                : fit.Report!.Uncertainty.Intervals()[1];
            parameter += lower <= truth[1] && truth[1] <= upper ? 1 : 0;
            band += fit.Band([t[5]]) is [var point] && Math.Abs(point.Value - means[5]) <= point.Confidence ? 1 : 0;
        }

        Expect.Report($"{kind}: intervals {100.0 * parameter / Fits}%, bands {100.0 * band / Fits}%");
        Assert.All([parameter, band], covered => Assert.InRange(covered, 0.93 * Fits, 0.97 * Fits));

        double[] Noisy(double[] values, double? size = null) =>
            [.. values.Select((value, row) => value + ((size ?? sigma[row]) * random.Normal()))];
    }

    [DcProblem]
    private sealed partial class Stated
    {
        [CurveMap(Parameters = 2), ChiSquared]
        private static double Fit(ReadOnlySpan<double> p, double t, double y, double sigma) =>
            (p[0] + (p[1] * t) - y) / sigma;
    }
}
