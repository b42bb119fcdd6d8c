using DcDsl.NonconvexSuite;

namespace DcDsl.Models.Tests;

/// <summary>The first seeds of the nonconvex suite, which take each penalty in turn. Two get its descent.</summary>
public class SuiteTests
{
    [Theory]
    [InlineData("curves", 33)]
    [InlineData("blocks", 22)]
    [InlineData("trends", 14)]
    [InlineData("subsets", 30)]
    [InlineData("regressions", 11)]
    [InlineData("phase", 11)]
    public void NearlyAllReachThePlantedObjective(string name, int count)
    {
        Kind kind = Kind.All.Single(one => one.Name == name);
        Outcome[] outcomes = [.. Enumerable.Range(0, count).Select(seed => new Outcome(kind, seed, seed < 2))];

        Assert.DoesNotContain(outcomes, outcome => outcome.IsFalse);
        Assert.True(outcomes.Count(outcome => !outcome.Reaches) <= 1, string.Join<Outcome>('\n', outcomes));
    }

    [Theory]
    [InlineData(200219, "the central half")]
    [InlineData(200013, "the principal component")]
    [InlineData(200277, "the sensitive directions")]
    public void ARegressionWithManyColumnsNeedsAHalfOfItsRows(int seed, string half) =>
        Assert.True(new Outcome(Kind.All.Single(one => one.Name == "regressions"), seed, false).Reaches, half);

    [Fact]
    public void TheLocalDescentImprovesAPointThatIsNoMinimum() => Assert.All(Kind.All, kind =>
    {
        Case made = kind.Make(1);
        double[] x = made.Penalty.Solve(made).X;
        x[^1] += made.Penalty.Cap / 8;

        Assert.True(made.Descend(x) < made.Objective(x));
    });
}
