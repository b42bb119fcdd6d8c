using System.Text.Json;

namespace DcDsl.Tests;

/// <summary>The published method takes the steps that its definition gives, despite its short cuts.</summary>
[EveryWidth]
public class PublishedIterateTests
{
    public static TheoryData<string> Maps => MapCase.Names;

    public static TheoryData<string> Penalties => PenaltyCases.Names;

    [Fact]
    public void TraceOfL1() => CompareTrace("l1", new L1());

    [Fact]
    public void TraceOfMcp() => CompareTrace("mcp:lambda=2,beta=10", new Mcp(lambda: 2, beta: 10));

    [Fact]
    public void TraceOfCappedL1() => CompareTrace("capped:beta=15", new CappedL1(beta: 15));

    [Fact]
    public void TraceOfTrimmedL1() => CompareTrace("trimmed:k=3", new TrimmedL1(k: 3));

    [Theory, MemberData(nameof(Maps))]
    public void EveryMapTakesTheLiteralSteps(string name)
    {
        Compare(new MapCase(name, name == "grid" ? 11 : 67), "CappedL1", weighted: false);
        Compare(new MapCase(name, name == "grid" ? 4 : 21), "TrimmedL1", weighted: true);
    }

    [Theory, MemberData(nameof(Penalties))]
    public void EveryPenaltyTakesTheLiteralSteps(string name) =>
        Compare(new MapCase("identity", name.Contains("Sorted") ? 18 : 66), name, weighted: true);

    private static void Compare(MapCase map, string name, bool weighted)
    {
        PenaltyCase penalty = PenaltyCases.Make(name, map.Rows);
        Problem problem = penalty.On(map);
        double[]? weights = weighted ? new Random(1).Weights(map.Rows) : null;
        problem.Terms[0].Weight = 0.7;
        if (weights is not null)
        {
            problem.Terms[0].SetRowWeights(weights);
        }

        LiteralMethod.Compare(problem, map.Start, (x, mu) => map.Surrogate(penalty, x, mu, 0.7, weights));
    }

    private static void CompareTrace<T>(string key, T penalty)
        where T : struct, IPenalty<T>
    {
        using JsonDocument file = JsonDocument.Parse(File.ReadAllText(SharedData.PathOf("paper-trace/expected.json")));
        JsonElement trace = file.RootElement.GetProperty(key);
        var matrix = new DenseMatrix(SharedData.Rows("paper-trace/matrix.csv"));
        var problem = new OnIntensity<T>(matrix, SharedData.Values("paper-trace/measurements.csv"), penalty)
        {
            Schedule = new PowerSchedule(),
        };
        double[] x = SharedData.Values("paper-trace/start.csv");
        List<SolveProgress> seen = [];

        problem.Solve(x, new SolveOptions { MaxIterations = 6, Observer = seen.Add });

        string[] fields = ["k", "mu", "surrogate", "gradientNorm", "step"];
        double[] expected =
        [
            .. trace.GetProperty("iterations").EnumerateArray()
                .SelectMany(iteration => fields.Select(field => iteration.GetProperty(field).GetDouble())),
        ];
        Expect.Close(
            expected,
            [.. seen.SelectMany(p => new[] { p.Iteration, p.Smoothing, p.Surrogate, p.GradientNorm, p.StepSize })],
            1e-7);
        Expect.Close([.. trace.GetProperty("x").EnumerateArray().Select(entry => entry.GetDouble())], x, 1e-7);
    }
}
