namespace DcDsl.Tests.Blocks;

public class VectorSolveTests
{
    // Differences whose g can outgrow their f, and so need have no minimum.
    private static readonly string[] Unbounded = ["Huber - Mcp", "CappedL1 - Hinge - Scad", "TrimmedL1 - LargestL1"];

    public static TheoryData<string, string> Cases =>
    [
        .. from map in VectorCase.Names
           from penalty in PenaltyCases.Names.Select(row => row.Data).Except(Unbounded)
           select (map, penalty),
    ];

    [Theory, MemberData(nameof(Cases))]
    public void ASolveEndsWhereNoNearbyPointIsLower(string name, string penaltyName)
    {
        var map = new VectorCase(name, 24);
        PenaltyCase penalty = PenaltyCases.Make(penaltyName, map.Rows);
        double[] x = [.. map.Start];

        SolveResult result = penalty.On(map).Solve(x);

        // Ties among curved rows slow the last digits down, and the status then says so.
        bool maySlow = name is "gauges" or "registration" && penaltyName is "LargestL1" or "SortedL1";
        double found = penalty.Value(map.Lengths(x)), lowest = Descend(at => penalty.Value(map.Lengths(at)), x);
        Assert.True(result.Status == SolveStatus.Converged || maySlow, $"{result.Status}");
        Assert.InRange(found - lowest, 0, (1e-6 * Math.Abs(found)) + 1e-9);
        Expect.Close(found, result.Objective);
    }

    /// <summary>The lowest value that short random steps find.</summary>
    private static double Descend(Func<double[], double> objective, double[] x)
    {
        var random = new Random(0);
        double lowest = objective(x);
        for (int trial = 0; trial < 300; trial++)
        {
            double[] move = random.Table(1, x.Length, density: trial % 2 == 0 ? 1 : 0.3)[0];
            double[] next = Plain.Add(x, Math.Pow(10, -3 - (trial % 3)), move);
            (x, lowest) = objective(next) is var value && value < lowest ? (next, value) : (x, lowest);
        }

        return lowest;
    }
}
