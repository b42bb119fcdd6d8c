using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;
using DcDsl.Differential.Optima;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

/// <summary>The first seeds of the suite, against checked-in optima. Times are not judged.</summary>
public class QuickTests
{
    /// <summary>Larger cases are few, but would take most of the time.</summary>
    private const int MostUnknowns = 500, MostNonzeros = 20_000;

    private static IEnumerable<(int Seed, string Fingerprint, Reference Reference)> Rows =>
        QuickTable.Read(constrained: false).Concat(QuickTable.Read(constrained: true));

    [Fact]
    public void TheTableIsOfTheProblemsThatTheSeedsGive() => Assert.All(
        Rows, row => Assert.Equal(row.Fingerprint, new Question(Case.From(row.Seed)).Fingerprint));

    [Theory]
    [InlineData(false)]
    [InlineData(true)]
    public void NoneConvergesFalselyAndNearlyAllConverge(bool constrained)
    {
        var tally = new Tally();
        List<Verdict> faults = [];
        foreach ((int seed, _, Reference reference) in QuickTable.Read(constrained))
        {
            var made = Case.From(seed);
            if (made.Start.Length <= MostUnknowns && made.Features.Values.Length <= MostNonzeros)
            {
                var attempt = Attempt.At(made, observer: null, TestContext.Current.CancellationToken);
                var verdict = new Verdict(seed, made, attempt, reference);
                tally.Add(verdict.Findings, attempt);
                if (verdict.Findings != Findings.None)
                {
                    faults.Add(verdict);
                }
            }
        }

        Assert.True(tally.Passed, $"{tally}\n{string.Join('\n', faults)}");
    }

    [Fact]
    public void TheSuiteAndTheLibraryMeanTheSameObjective() => Assert.All(Rows, row =>
    {
        var made = Case.From(row.Seed);
        var draw = new Draw(row.Seed);
        double[] x = [.. made.Start.Select(_ => draw.Normal())];
        double expected = Objective.At(made.Parts(), x), rounding = Objective.Rounding(made.Parts(), x);
        Assert.Equal(expected, Statement.Of(made).Objective(x), (1e-12 * expected) + rounding);
    });
}
