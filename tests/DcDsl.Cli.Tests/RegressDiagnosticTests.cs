using System.Globalization;

namespace DcDsl.Cli.Tests;

/// <summary>What <c>regress</c> says about how good its answer is, and whether it is the only one.</summary>
public class RegressDiagnosticTests : Workspace
{
    private const string Command = "regress ~/in.csv --target y";

    // Five points on a line and one that is 12 above it. The line is the best absolute fit, with a mean loss of 2.
    private const string LineWithAnOutlier = "x,y\n0,1\n1,3\n2,17\n3,7\n4,9\n5,11\n";

    [Fact]
    public void TheGapIsPrintedRoundedUpAndBoundsTheExcess()
    {
        Write("in.csv", LineWithAnOutlier);
        Outcome json = Run($"{Command} --loss l1 --json");
        double gap = json.Number("optimalityGap"), objective = json.Number("objective");
        string line = Assert.Single(
            Run($"{Command} --loss l1").Output.Split('\n'),
            text => text.StartsWith("Above optimum", StringComparison.Ordinal));

        Assert.InRange(gap, 0, 1e-7 * objective);
        Assert.InRange(objective, 2 - 1e-12, 2 + gap + 1e-12);
        Assert.InRange(double.Parse(line.Split("by at most")[1], CultureInfo.InvariantCulture), gap, 1.2 * gap);
    }

    [Fact]
    public void ANonconvexFitClaimsNoGap()
    {
        Write("in.csv", LineWithAnOutlier);
        Outcome screen = Run($"{Command} --loss trimmed:k=1");

        Assert.Contains("Objective", screen.Output, StringComparison.Ordinal);
        Assert.DoesNotContain("Above optimum", screen.Output, StringComparison.Ordinal);
        Assert.False(Run($"{Command} --loss trimmed:k=1 --json").Json.TryGetProperty("optimalityGap", out _));
    }

    [Fact]
    public void ACopyInOtherUnitsIsNamedInAWarning()
    {
        WriteTable("inches,age,cm", i => [i, i * i % 7, 2.54 * i]);

        AssertDependent(rank: 3, "inches", "cm");
    }

    [Fact]
    public void AFullSetOfDummiesIsDependentOnlyBesideAnIntercept()
    {
        WriteTable("north,age,south", i => [i % 2, i * i % 7, 1 - (i % 2)]);

        AssertDependent(rank: 3, "north", "south");
        AssertIndependent("--no-intercept", rank: 3);
    }

    [Fact]
    public void ANearCopyGetsNoWarning()
    {
        WriteTable("inches,age,cm", i => [i, i * i % 7, (2.54 * i) + (1e-6 * (i % 3))]);

        AssertIndependent("", rank: 4);
    }

    [Fact]
    public void LeavingACopyOutEndsTheWarning()
    {
        WriteTable("inches,age,cm", i => [i, i * i % 7, 2.54 * i]);

        AssertIndependent("--columns inches,age", rank: 3);
    }

    private static IEnumerable<string?> Dependent(Outcome outcome) =>
        outcome.Json.GetProperty("dependentColumns").EnumerateArray().Select(name => name.GetString());

    private void AssertDependent(int rank, params string[] names)
    {
        Outcome json = Run($"{Command} --json"), screen = Run(Command);
        Assert.Equal(names, Dependent(json));
        Assert.Equal((rank, 0), (json.Number("rank"), screen.ExitCode));
        Assert.Contains($"dependent columns: {string.Join(", ", names)}.", screen.Error, StringComparison.Ordinal);
    }

    private void AssertIndependent(string options, int rank)
    {
        Outcome json = Run($"{Command} {options} --json");
        Assert.Empty(Dependent(json));
        Assert.Equal(rank, json.Number("rank"));
        Assert.DoesNotContain("dependent", Run($"{Command} {options}").Error, StringComparison.Ordinal);
    }

    private void WriteTable(string names, Func<int, double[]> row)
    {
        IEnumerable<string> lines = Enumerable.Range(1, 15).Select(i =>
            string.Join(',', row(i).Append(i + Math.Sin(i)).Select(v => v.ToString(CultureInfo.InvariantCulture))));
        Write("in.csv", $"{names},y\n{string.Join('\n', lines)}\n");
    }
}
