using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>Minima that only the second derivatives of a formula hold, where the Jacobian loses its rank.</summary>
public class CurvedMinimumTests
{
    public static TheoryData<int> Sizes => [2, 20, 150];

    [Theory]
    [MemberData(nameof(Sizes))]
    public void EveryUnknownReachesTheBottomOfItsOwnBowl(int unknowns)
    {
        var simulation = new Simulation(unknowns);
        double[] centres = simulation.Normals(unknowns), x = simulation.Normals(unknowns);

        Assert.Equal(unknowns, Converge(new Bowl<L1>(centres, new()), x).Objective, 1e-7 * unknowns);
        Expect.Close(centres, x, 1e-3);
    }

    [Theory]
    [MemberData(nameof(Sizes))]
    public void APlainSumOfManyQuarticsEndsWithNoSlope(int unknowns)
    {
        var simulation = new Simulation(unknowns);
        double[] x = Fill(unknowns, _ => 10 * simulation.Normal());

        Converge(new Quartic(unknowns), x);

        Assert.All(x, entry => Assert.Equal(0, (4 * entry * entry * entry) - (2 * entry) - 1, 1e-3));
    }

    [Theory]
    [InlineData(1, 12)]
    [InlineData(2, 30)]
    [InlineData(3, 45)]
    public void ASquareSystemWithNoRootEndsAtALocalMinimum(int seed, int unknowns)
    {
        var simulation = new Simulation(seed);
        var map = new NeighbourProducts(unknowns, unknowns);
        double[] x = simulation.Normals(unknowns), y = new double[unknowns];
        map.Evaluate(x, y);
        var problem = new MapFit(map, Fill(unknowns, i => y[i] + (i % 6 == 5 ? 1.25 : 0)));

        Converge(problem, x);

        simulation.AssertLocalMinimum(problem, x);
    }
}

[DcProblem]
internal sealed partial class MapFit
{
    [CustomMap, Squared]
    private static double Fit(double value, double y) => value - y;
}
