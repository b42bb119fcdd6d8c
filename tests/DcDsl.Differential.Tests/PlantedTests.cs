using DcDsl.Differential.Judging;
using DcDsl.Differential.Planted;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

/// <summary>The first seeds of each family that has planted optima.</summary>
public class PlantedTests
{
    [Theory]
    [InlineData(Families.Degenerate, 12)]
    [InlineData(Families.Warm, 12)]
    [InlineData(Families.Slack, 60)]
    [InlineData(Families.Wild, 500)]
    public void NoStatusOrGapIsFalseAndNearlyAllConverge(int first, int count)
    {
        var tally = new Tally();
        PlantedVerdict[] verdicts = [.. Enumerable.Range(first, count).SelectMany(
            seed => PlantedVerdict.Of(seed, Families.From(seed), null, TestContext.Current.CancellationToken))];
        Array.ForEach(verdicts, verdict => tally.Add(verdict.Findings, verdict.Attempt, verdict.ColdIterations));

        Assert.True(
            tally.Passed && !verdicts.Any(verdict => verdict.Findings.HasFlag(Findings.SlowWarm)),
            $"{tally}\n{string.Join('\n', verdicts.Where(verdict => verdict.Findings != Findings.None))}");
    }

    [Theory]
    [InlineData(Families.Slack)]
    [InlineData(Families.Wild)]
    public void TheAnswerPassesAndAnotherPointDoesNot(int first) => Assert.All(Enumerable.Range(first, 50), seed =>
    {
        Plant plant = Families.From(seed)[0];
        Findings Judge(double[] x) =>
            new PlantedVerdict(seed, plant, new Attempt(new() { Status = SolveStatus.Converged }, x, 0)).Findings;

        Assert.Equal(Findings.None, Judge(plant.Answer));
        Assert.True(Judge([.. plant.Answer.Select((x, j) => x - j - 1)]).HasFlag(Findings.FalselyConverged));
    });
}
