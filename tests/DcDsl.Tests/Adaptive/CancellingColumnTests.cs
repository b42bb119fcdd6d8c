using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Columns that cancel let x grow for nothing along the straight parts of a loss.</summary>
public class CancellingColumnTests
{
    [Fact]
    public void AnL1FitOnPowersOfAYearReachesTheOptimumOfCentredPowers() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        var simulation = new Simulation(seed);
        double[] years = Fill(60, _ => simulation.Random.Next(1990, 2025));
        double[] y = Fill(60, i => Math.Sin(years[i] / 5) + simulation.Normal());

        // Both designs are whole numbers that doubles hold exactly, and they span the same functions.
        SolveResult centred = Fit(origin: 2007), raw = Fit(origin: 0);

        Assert.Equal(centred.Objective, raw.Objective, 1e-4 * centred.Objective);
        Assert.InRange(raw.Objective - centred.Objective, double.NegativeInfinity, raw.OptimalityGap!.Value);
        Assert.Equal(5, raw.Rank);

        SolveResult Fit(double origin)
        {
            double[][] rows = [.. years.Select(year => Fill(5, j => Math.Pow(year - origin, 1 + (j % 4))))];
            return Converge(new LinearFit<L1>(new DenseMatrix(rows), y, new()), new double[6]);
        }
    });

    [Fact]
    public void AFarStartDoesNotPassForAnExactFit() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var simulation = new Simulation(seed);
        double[] y = Fill(20, _ => simulation.Normal()), column = Fill(20, _ => simulation.Normal());
        var twice = new DenseMatrix([.. column.Select(entry => new[] { entry, entry })]);
        var problem = new LinearFit<L1>(twice, y, new());

        // The two coefficients cancel, and the rounding of either hides every residual.
        SolveResult near = Converge(problem, new double[3]), far = Converge(problem, [1e17, -1e17, 0]);

        Assert.Equal(near.Objective, far.Objective, 1e-6 * near.Objective);
    });
}
