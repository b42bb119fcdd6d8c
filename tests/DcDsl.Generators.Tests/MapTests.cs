namespace DcDsl.Generators.Tests;

/// <summary>The loops of each map, and the arguments of the generated constructors.</summary>
public partial class MapTests
{
    private const int Width = 11, Height = 3, Count = Width * Height;

    private static readonly double[] X = Wave(Count, 1), Y = Wave(2 * Count, 2), A = Wave(19 * Count, 3);

    [Fact]
    public void LinearMapAppliesTheFormulaToEachEntry() => Agreement.Check(
        new Linear(new DenseMatrix(19, Count, A), Y[..19]),
        [.. X, 0.3],
        (x, row) => Bend(Enumerable.Range(0, Count).Sum(j => A[(row * Count) + j] * x[j]) + x[Count], Y[row]),
        scale: 10,
        "linear");

    [Fact]
    public void InterceptCanBeLeftOut() =>
        Assert.Equal(Count, new Linear(new DenseMatrix(19, Count, A), Y[..19], intercept: false).Unknowns);

    [Fact]
    public void DifferenceMapTakesItsOrderFromTheConstructor() => Agreement.Check(
        new Differences(order: 2, Y[..(Count - 2)]),
        X,
        (x, row) => Bend(x[row + 2] - (2 * x[row + 1]) + x[row], Y[row]),
        scale: 10,
        "differences");

    [Fact]
    public void GridMapGivesHorizontalAndThenVerticalDifferences() => Agreement.Check(
        new Grid(Width, Height, Y),
        X,
        (x, row) => Bend(
            row < Count ? (row % Width == Width - 1 ? 0 : x[row + 1] - x[row])
            : row >= (2 * Count) - Width ? 0 : x[row - Count + Width] - x[row - Count],
            Y[row]),
        scale: 10,
        "grid");

    [Fact]
    public void CustomMapIsChainedWithTheFormula() => Agreement.Check(
        new Custom(new Cubes(), Y[..Count]), X, (x, row) => Bend(Math.Pow(x[row], 3), Y[row]), scale: 10, "custom");

    [Fact]
    public void TermsAddUpWithTheirWeightsAndPenalties()
    {
        Several<L1> problem = new(new DenseMatrix(1, 2, [1, 2]), measurements: [1], [1, 1], priorY: [3, 0], new L1(2));
        double[] x = [2, -1];

        Assert.Equal(["Several", "Fit", "Prior"], problem.Terms.Select(term => term.Name));
        Assert.Equal((0.5 * 1) + (2 * (1 + 2)) + (3 * (6 + 0 - 3)), problem.Objective(x), 1e-12);

        problem.SetData(new DenseMatrix(1, 2, [1, 0]), [2], fitY: [2, -1], [1, 1]);
        problem.PriorTerm.Weight = 1;
        Assert.Equal(2 + 1 - 1, problem.Objective(x), 1e-12);
    }

    [Fact]
    public void AttributesBecomeRunTimeValues()
    {
        Stated problem = new(unknowns: 4);

        Assert.Equal((0.25, 2.5), (problem.Penalty.Lambda, problem.Penalty.A));
        Assert.Equal((2, 0.5), (((PowerSchedule)problem.Schedule).Alpha, problem.Backtracking.Shrink));
        Assert.Equal(1, problem.Term.Rows);
    }

    private static double Bend(double entry, double y) => (y * Math.Sin(entry)) + entry;

    private static double[] Wave(int count, int seed) =>
        [.. Enumerable.Range(1, count).Select(i => 0.1 + Math.Sin(seed * i * i))];

    [DcProblem]
    private sealed partial class Linear
    {
        [LinearMap(Intercept = true), Squared]
        private static double Fit(double ax, double y) => Bend(ax, y);
    }

    [DcProblem]
    private sealed partial class Differences
    {
        [DifferenceMap, Squared]
        private static double Fit(double step, double sum) => Bend(step, sum);
    }

    [DcProblem]
    private sealed partial class Grid
    {
        [GridMap, Squared]
        private static double Fit(double range, double i) => Bend(range, i);
    }

    [DcProblem]
    private sealed partial class Custom
    {
        [CustomMap, Squared]
        private static double Fit(double z, double y) => Bend(z, y);
    }

    [DcProblem, AffineMap(Weight = 0.5), L1]
    private sealed partial class Several<TLoss>
    {
        [IdentityMap, Penalty(nameof(TLoss))]
        private static double Fit(double x, double y) => x - y;

        [IdentityMap(Weight = 3), SortedL1(Weights = [0.5], Subtract = true), L1]
        private static double Prior(double x, double y) => x * y;
    }

    [DcProblem, DifferenceMap(Order = 3), Scad(Lambda = 0.25, A = 2.5)]
    [PowerSchedule(Alpha = 2), Backtracking(Shrink = 0.5)]
    private sealed partial class Stated;

    private sealed class Cubes() : SmoothMap(Count, Count)
    {
        public override void Evaluate(ReadOnlySpan<double> x, Span<double> result)
        {
            for (int i = 0; i < Count; i++)
            {
                result[i] = x[i] * x[i] * x[i];
            }
        }

        public override void JacobianTransposeProduct(
            ReadOnlySpan<double> x, ReadOnlySpan<double> weights, Span<double> result)
        {
            for (int i = 0; i < Count; i++)
            {
                result[i] = 3 * x[i] * x[i] * weights[i];
            }
        }
    }
}
