using DcDsl.Tests.Adaptive;
using static DcDsl.NoErrorReason;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Errors;

public class ReasonTests
{
    private readonly double[][] _a;
    private readonly double[] _y;

    public ReasonTests() => (_a, _y) = new Simulation(7).Plane(60, 3);

    public static TheoryData<UncertaintyMethod> Methods => [.. Enum.GetValues<UncertaintyMethod>()];

    [Fact]
    public void APenaltyWithholdsEveryErrorUntilItIsSwitchedOff()
    {
        var problem = new SparseFit(new DenseMatrix(_a), _y);
        Uncertainty penalised = Fits.Of(problem);
        Fits.AssertAll(Penalised, penalised);
        Assert.Equal((60, null), (penalised.RowsUsed, penalised.DegreesOfFreedom));

        double[] plain = Fits.Of(Line(UncertaintyMethod.Classical, _a, _y)).StandardErrors;
        problem.SizeTerm.Weight = 0;
        Fits.AssertRatios(plain, Fits.Of(problem).StandardErrors, 1e-6);
        (problem.SizeTerm.Weight, problem.SizeTerm.Penalty) = (1, new L1(lambda: 0));
        Fits.AssertRatios(plain, Fits.Of(problem).StandardErrors, 1e-6);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void DependentColumnsLeaveTheOthersTheirErrors(UncertaintyMethod method)
    {
        double[][] rows = [.. _a.Select(row => new[] { row[0], row[1], row[2], (0.3 * row[0]) - (7 * row[2]), 0 })];
        Uncertainty found = Fits.Of(Line(method, rows, _y)), plain = Fits.Of(Line(method, _a, _y));
        Fits.AssertReasons(found, Undetermined, None, Undetermined, Undetermined, Undetermined, None);
        Assert.Equal(56, found.DegreesOfFreedom);
        Assert.Equal(1, found.StandardErrors[1] / plain.StandardErrors[1], 1e-2);
    }

    [Fact]
    public void ParametersOfACurveCanBeRedundant()
    {
        (double[] t, double[] y) = DecayMap.Draw(30, noise: 0.1);
        var problem = new RedundantCurve(t, y);
        Fits.AssertReasons(Fits.At(problem, Fits.Answer(problem, [3, 1, 1])), Undetermined, Undetermined, None);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AsManyRowsAsUnknownsShowNoNoise(UncertaintyMethod method)
    {
        Uncertainty found = Fits.Of(Line(method, _a[..4], _y[..4]));
        Fits.AssertAll(NoDegreesOfFreedom, found);
        Assert.Equal((0, double.NaN), (found.DegreesOfFreedom, found.ResidualScale));
    }

    [Theory]
    [MemberData(nameof(Methods))]
    public void AnExactFitHasErrorsOfRounding(UncertaintyMethod method) => Assert.All(
        Fits.Of(Line(method, _a, [.. _a.Select(row => (row.Sum() / 3) + 0.1)])).StandardErrors,
        error => Assert.InRange(error, 0, 1e-12));

    [Theory]
    [MemberData(nameof(Methods))]
    public void APointOffTheMinimumGetsNone(UncertaintyMethod method)
    {
        Problem problem = Line(method, _a, _y);
        double[] x = Fits.Answer(problem), errors = problem.StandardErrors(x);
        Fits.AssertAll(NotAtMinimum, Fits.At(problem, [x[0] + (2 * errors[0]), .. x[1..]]));
        Fits.AssertAll(None, Fits.At(problem, [.. x.Select(value => Math.Round(value, 3))]));
    }

    [Fact]
    public void AMaximumGetsNone()
    {
        var ones = new DenseMatrix(4, 1, [1, 1, 1, 1]);
        var problem = new OnAffine<Cauchy>(ones, [-5, -4, 4, 5], new(), intercept: false);
        Fits.AssertAll(NotAtMinimum, Fits.At(problem, [0]));
    }

    [Fact]
    public void APointThatOverflowsGetsNone()
    {
        (double[] t, double[] y) = DecayMap.Draw(30, noise: 0.1);
        Fits.AssertAll(NotAtMinimum, Fits.At(new OnCurve<Squared>(t, y, new()), [1, -1000, 0]));
    }

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void SeparableClassesHaveNoMinimum(bool onlyInOneGroup)
    {
        double[][] rows = [.. _a.Select((row, i) => new[] { row[0], i < 5 ? 1 : 0 })];
        double[] labels = Fill(60, i => (onlyInOneGroup ? i < 5 || _y[i] > 1 : _a[i][0] > 0) ? 1 : 0);
        var problem = new Labels(new DenseMatrix(rows), labels);
        double[] x = new double[3];
        problem.Solve(x, null, TestContext.Current.CancellationToken);
        Assert.DoesNotContain(None, Fits.At(problem, x).Reasons);
    }

    [Fact]
    public void AMinimaxFitCannotBeResampled() =>
        Fits.AssertAll(CoupledRows, Fits.Of(new OnAffine<LargestL1>(new DenseMatrix(_a), _y, new())));

    [Fact]
    public void TooManyUnknownsGetNoMatrix()
    {
        double[] y = new double[2049];
        Uncertainty found = Fits.At(new OnIdentity<Squared>(y, new()), y);
        Assert.All(found.Reasons, reason => Assert.Equal(TooLarge, reason));
        Assert.All(found.StandardErrors, error => Assert.Equal(double.NaN, error));
        Assert.Empty(found.Covariance);
    }

    [Fact]
    public void TooLargeAnOperatorIsNotWrittenOut()
    {
        var problem = new OnProducts<Squared>(new Zero(70_000, 1000), new double[70_000], new());
        Assert.Equal([TooLarge], Fits.At(problem, new double[1001]).Reasons.Distinct());
    }

    [Theory]
    [InlineData(UncertaintyMethod.Classical)]
    [InlineData(UncertaintyMethod.Sandwich)]
    public void AHeldUnknownIsAKnownOffset(UncertaintyMethod method)
    {
        Problem rest = Line(method, [.. _a.Select(row => row[1..])], Fill(60, i => _y[i] - (0.25 * _a[i][0])));
        double[] x = Fits.Answer(rest);
        Problem whole = Line(method, _a, _y);
        whole.SetBounds([0.25, -99, -99, -99], [0.25, 99, 99, 99]);
        Uncertainty found = Fits.At(whole, [0.25, .. x]);
        Fits.AssertReasons(found, Constrained, None, None, None);
        Fits.AssertRatios(rest.StandardErrors(x), found.StandardErrors[1..], 1e-9);
        Assert.Equal(57, found.DegreesOfFreedom);
    }

    [Fact]
    public void BadInputIsRefused()
    {
        Problem problem = Line(UncertaintyMethod.Bootstrap, _a, _y);
        var matrix = new DenseMatrix(_a);
        double[] x = new double[4];
        Expect.Refused("x", () => problem.StandardErrors(null!));
        Expect.Refused("x", () => problem.StandardErrors(new double[3]), "3 entries");
        Expect.Refused("x", () => problem.StandardErrors([0, double.NaN, 0, 0]), "x[1]");
        Expect.Refused("Resamples", () => new UncertaintyOptions { Resamples = 1 }, "at least 2");
        Expect.Refused("Method", () => new UncertaintyOptions { Method = (UncertaintyMethod)9 });
        Expect.Refused("level", () => Fits.Of(Line(UncertaintyMethod.Classical, _a, _y)).Intervals(95), "between");
        Expect.Refused("options", () => Ask(problem, UncertaintyMethod.Sandwich), "smooth loss", "Use Bootstrap");
        Expect.Refused("options", () => Ask(problem, UncertaintyMethod.Classical), "squared loss");
        Expect.Refused(
            "options", () => Ask(new LabelsInTwoTerms(matrix, _y, matrix), UncertaintyMethod.Bootstrap), "Hits");

        Uncertainty Ask(Problem asked, UncertaintyMethod method) => Fits.At(asked, x, new() { Method = method });
    }

    /// <summary>A regression whose loss calls for the method.</summary>
    private static Problem Line(UncertaintyMethod method, double[][] rows, double[] y) => method switch
    {
        UncertaintyMethod.Classical => new OnAffine<Squared>(new DenseMatrix(rows), y, new()),
        UncertaintyMethod.Sandwich => new OnAffine<Huber>(new DenseMatrix(rows), y, new()),
        _ => new OnAffine<L1>(new DenseMatrix(rows), y, new()),
    };

    private sealed class Zero(int rows, int columns) : LinearOperator(rows, columns)
    {
        public override void Apply(ReadOnlySpan<double> x, Span<double> result) => result.Clear();

        public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result) => result.Clear();
    }
}
