using DcDsl.Control;

namespace DcDsl.Tests.Constraints;

[DcProblem]
public partial class PlantedProgram
{
    [LinearMap, Squared(Lambda = 3)]
    static double Fit(double ax, double y) => 2 * ax - y;

    [IdentityMap, Sum]
    static double Cost(double x, double price) => price * x;

    [LinearMap, AtMost(0)]
    static double Under(double gx, double limit) => gx - limit;

    [LinearMap, EqualTo(0)]
    static double Equal(double ex, double level) => level - ex;
}

public class QuadraticProgramTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Theory]
    [InlineData(false, 0)]
    [InlineData(false, 4)]
    [InlineData(true, 0)]
    [InlineData(true, 4)]
    public void APlantedAnswerIsFoundInOneStep(bool isDegenerate, int decades)
    {
        int direct = 0;
        for (int seed = 0; seed < 100; seed++)
        {
            Planted planted = new(seed, isDegenerate, decades);
            double[] x = [.. planted.Units.Select((unit, j) => unit * Math.Sin(j + seed))];

            SolveResult result = planted.Problem.Solve(x, cancellationToken: Token);

            Assert.True(result.Status == SolveStatus.Converged, $"seed {seed}: {result}");
            if (result.Iterations == 1)
            {
                direct++;
                Assert.All(x, (value, j) => Assert.Equal(planted.Answer[j], value, 1e-9 * planted.Units[j]));
                double excess = result.Objective - planted.Problem.Objective(planted.Answer);
                Assert.InRange(excess, -1e-9, result.OptimalityGap!.Value);
                Assert.InRange(result.Violation, 0, 1e-13 * Math.Pow(10, decades));
            }
        }

        // A tight row whose terms all vanish is left to the general solver.
        Assert.InRange(direct, isDegenerate ? 90 : 100, 100);
    }

    [Fact]
    public void TheMultipliersAreThePlantedOnes() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        Planted planted = new(seed, isDegenerate: false, decades: 0);

        planted.Problem.Solve(new double[planted.Answer.Length], cancellationToken: Token);

        Expect.Close(planted.Under, planted.Problem.UnderTerm.Multipliers(), 1e-8);
        Expect.Close(planted.Equal, planted.Problem.EqualTerm.Multipliers(), 1e-8);
    });

    [Fact]
    public void WeightsLiftRowsAndTerms() => Assert.All(Enumerable.Range(0, 10), seed =>
    {
        Random random = new(seed);
        PlantedProgram problem = new Planted(seed, isDegenerate: false, decades: 0).Problem;
        problem.UnderTerm.SetRowWeights([.. Enumerable.Range(0, problem.UnderTerm.Rows).Select(i => i % 2 * 3.0)]);
        problem.FitTerm.SetRowWeights(random.Uniform(problem.FitTerm.Rows, 0.1, 5));
        (problem.FitTerm.Weight, problem.EqualTerm.Weight) = (0.3, seed % 2);
        double[] direct = new double[problem.Unknowns], stepped = new double[problem.Unknowns];

        SolveResult result = problem.Solve(direct, cancellationToken: Token);
        problem.Schedule = new AdaptiveSchedule(StepKind.Newton);
        problem.Solve(stepped, new SolveOptions { Tolerance = 1e-11 }, Token);

        Assert.Equal((SolveStatus.Converged, 1), (result.Status, result.Iterations));
        Expect.Close(stepped, direct, 1e-5);
    });

    [Fact]
    public void AnImpossibleStepIsInfeasible() =>
        Assert.Equal(SolveStatus.Infeasible, new Controller(20).Step(distance: 1, speed: 0.7).Status);

    [Fact]
    public void AControllerTakesEachStepDirectlyAndAllocatesNothing()
    {
        Controller controller = new(20), general = new(20);
        general.Problem.Schedule = new AdaptiveSchedule(StepKind.Newton);
        int count = 0;
        foreach ((double distance, double speed, SolveResult result) in controller.Drive(2000))
        {
            Assert.Equal((SolveStatus.Converged, 1), (result.Status, result.Iterations));
            if (count++ % 37 == 0)
            {
                Array.Clear(general.Plan);
                Assert.Equal(1, general.Step(distance, speed).Objective / result.Objective, 1e-7);
            }
        }

        Assert.Equal(0, Allocation.OfRepeated(() => controller.Step(1, 0.3)));
    }

    /// <summary>Draws an answer and its multipliers, and the prices at which they meet the KKT conditions.</summary>
    private sealed class Planted
    {
        public Planted(int seed, bool isDegenerate, int decades)
        {
            Random random = new(seed);
            int size = random.Next(6, 40), rows = random.Next(4, 3 * size), equations = 1 + (size / 6);
            Units = [.. random.Uniform(size, -decades, decades).Select(power => Math.Pow(10, power))];
            Answer =
                [.. Units.Select(unit => isDegenerate && random.Next(3) == 0 ? 0 : unit * (random.NextDouble() - 0.5))];
            double[][] a = Rows(2 * size, 1, 0), g = Rows(rows, 0.3, decades), e = Rows(equations, 0.5, decades);
            if (isDegenerate)
            {
                (g[1], g[2], e[^1]) = (g[0], [.. g[0].Select(entry => -entry)], [.. e[0].Select(entry => 3 * entry)]);
            }

            int tight = Math.Min(rows, isDegenerate ? 2 * size : size / 4);
            Under = [.. g.Select((row, i) => i < tight && !(isDegenerate && i % 2 == 0) ? Force(row) : 0)];
            Equal = [.. e.Select(row => Force(row) * (random.Next(2) - 0.5))];
            double[] y = random.Uniform(a.Length), lower = new double[size], upper = new double[size];
            double[] prices = new double[size];
            for (int j = 0; j < size; j++)
            {
                bool isHeld = j % 5 == 0;
                (lower[j], upper[j]) = (Answer[j] - (isHeld ? 0 : Units[j]), double.PositiveInfinity);
                prices[j] = (isHeld ? random.NextDouble() / Units[j] : 0)
                    - a.Select((row, i) => 3 * ((2 * At(row)) - y[i]) * 2 * row[j]).Sum()
                    - g.Select((row, i) => Under[i] * row[j]).Sum() + e.Select((row, i) => Equal[i] * row[j]).Sum();
            }

            double[] limits = [.. g.Select((row, i) => At(row) + (i < tight ? 0 : Length(row) * random.NextDouble()))];
            Problem = new(
                new DenseMatrix(a), y, prices, new DenseMatrix(g), limits, new DenseMatrix(e), [.. e.Select(At)]);
            Problem.SetBounds(lower, upper);

            double At(double[] row) => row.Zip(Answer, (entry, x) => entry * x).Sum();
            double Length(double[] row) => row.Zip(Units, (entry, unit) => Math.Abs(entry * unit)).Max();
            double Force(double[] row) => (0.1 + random.NextDouble()) / Length(row);
            double[][] Rows(int count, double density, int spread) =>
            [
                .. random.Uniform(count, -spread, spread).Select((power, i) => Units
                    .Select((unit, j) => j == ((5 * i) + 1) % size || random.NextDouble() < density
                        ? Math.Pow(10, power) * (random.NextDouble() - 0.5) / unit
                        : 0)
                    .ToArray()),
            ];
        }

        public PlantedProgram Problem { get; }

        public double[] Units { get; }

        public double[] Answer { get; }

        public double[] Under { get; }

        public double[] Equal { get; }
    }
}
