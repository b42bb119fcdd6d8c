using Blocks;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Blocks;

public class GraphAndBundleTests
{
    public static TheoryData<string> Files => [.. BlockFile.All.Select(file => file.Name)];

    [Theory]
    [MemberData(nameof(Files))]
    public void PublicFilesReachTheirObjectivesWithNothingPinned(string name)
    {
        BlockFile file = BlockFile.All.Single(file => file.Name == name);
        (Problem problem, double[] x) = file.Read(SharedData.PathOf(name))();
        int stepsShort = 0;
        SolveOptions options = new() { Observer = step => stepsShort += step.Surrogate > file.Goal ? 1 : 0 };

        SolveResult result = problem.Solve(x, options, TestContext.Current.CancellationToken);

        Assert.Equal(1, result.Objective / file.Objective, file.Tolerance);

        // The larger bundle takes 21 unless a damping that holds good steps back is halved.
        Assert.InRange(stepsShort, 1, 18);

        // Where some points fit best at infinity there is no minimum to converge to.
        bool runsAway = !file.IsGraph && problem.Blocks<global::Blocks.Vector>(x).ToArray().Any(p => p.Dot(p) > 1e10);
        Assert.Equal(runsAway ? SolveStatus.Stalled : SolveStatus.Converged, result.Status);
        Assert.InRange(result.Iterations, 1, runsAway ? 150 : 20);
    }

    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    public void ABundleLacksTheSevenDirectionsOfASimilarity(int seed)
    {
        (Problem problem, double[] x) = Scene.Simulate(new Random(seed), 8, 300).Create(new Cauchy(2));

        SolveResult result = Converge(problem, x);

        Assert.Equal(x.Length - 7, result.Rank);
        Assert.InRange(problem.Terms[0].Residuals(x).Average(), 0.3, 0.7);
    }

    [Theory]
    [InlineData("CSAIL", 0.5)]
    [InlineData("CSAIL", 0.8)]
    [InlineData("intel", 0.5)]
    public void SearchSeesThroughFalseClosures(string name, double share)
    {
        Graph graph = G2o.Read(SharedData.PathOf($"pose-graphs/{name}.g2o"));
        (Problem plain, double[] clean) = graph.Create(new Squared());
        (Problem problem, double[] x) = graph.WithFalseClosures(new Random(1), share).Create(new CappedSquared(3.37));

        Converge(plain, clean);
        Converge(problem, x, search: true);

        Assert.InRange(PoseDistance.Between(x, clean), 0, 0.2);
    }

    [Fact]
    public void SearchFromTheWideSideNeedsNoGuess()
    {
        // At 0 every leg is far past the cap, and past the reach of the first continuation.
        Network network = Network.Draw(5, 100, 10);
        double[] far = [.. network.Dx.Select((dx, k) => dx + (500 * (network.To[k] - network.From[k])))];
        network = network with { Dx = far };
        network.Dx[200] += 40;
        Survey<CappedSquared> problem = network.Under(new CappedSquared(1));
        double[] x = new double[problem.Unknowns];

        Converge(problem, x, search: true);

        Assert.Equal([200], problem.LegTerm.IgnoredRows(x));
    }

    [Theory]
    [InlineData("EDGE_SE2 0 1 1 0 0 1 0 0 1 0", "line 1: EDGE_SE2 takes 12 fields")]
    [InlineData("# a remark\nEDGE_SE2 0 1 1,5 0 0 1 0 0 1 0 1", "line 2: field 4 is not a finite number")]
    [InlineData("EDGE_SE2 0 1 1 0 0 1 0 0 1 0 0", "not positive definite")]
    [InlineData("EDGE_SE2 0 2 1 0 0 1 0 0 1 0 1", "no edge from pose 0 to pose 1")]
    public void ABadGraphFileIsRefusedWithItsCause(string text, string cause)
    {
        string path = Path.GetTempFileName();
        File.WriteAllText(path, text);

        Exception? error = Record.Exception(() => G2o.Read(path));

        File.Delete(path);
        Assert.Contains(cause, Assert.IsType<InvalidDataException>(error).Message);
    }
}
