using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;
using DcDsl.Differential.Planted;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

/// <summary>For each special rule of the default method, a case that stalls or takes far longer without it.</summary>
public class RuleTests
{
    [Theory]
    [InlineData("Newton steps carry affine residuals along", 1_000_284, 200)]
    [InlineData("Rounding from columns that cancel is charged as a ridge", 1_000_006, 100)]
    [InlineData("Every kink starts as wide as on a central path", 170, 200)]
    [InlineData("The smoothing starts over when Newton steps take over", 275, 350)]
    [InlineData("The smoothing of a term that hardly pulls shrinks faster", 1_000_228, 250)]
    [InlineData("The smoothing grows after an unfinished inner solve", 1_000_135, 200)]
    [InlineData("A kink away from 0 stays wider than the rounding of its level", 59, 1500)]
    [InlineData("A term whose residuals are all 0 starts as stiff as the others", 593, 120)]
    [InlineData("A shortened step goes on to the constraint that refused it", 1_000_335, 80)]
    [InlineData("The rounding of a top-K norm is that of its largest rows", 167, 300)]
    [InlineData("A small constrained problem starts with Newton steps", 1_000_036, 40)]
    [InlineData("Least squares starts with Newton steps", 1_000_311, 30)]
    [InlineData("L-BFGS hands over after one unfinished inner solve", 12, 900)]
    [InlineData("L-BFGS hands over once its point is refused", 80, 35)]
    public void ARuleEarnsItsPlace(string rule, int seed, int mostIterations)
    {
        SolveResult result = Attempt.At(Case.From(seed), observer: null, TestContext.Current.CancellationToken).Result;

        Assert.True(result.Status == SolveStatus.Converged && result.Iterations <= mostIterations, $"{rule}: {result}");
    }

    [Theory]
    [InlineData("A row on a plane may go further than in its last step", 4_000_016, 30)]
    [InlineData("A linear program has a proximal term", 4_001_118, 30)]
    [InlineData("A far limit has no weight", 4_000_221, 45)]
    [InlineData("An unknown near 0 has the size at which it would matter", 3_200_358, 60)]
    [InlineData("A warm start takes its scales at the origin", 3_200_006, 100)]
    [InlineData("A warm start takes its scales at the origin", 3_200_493, 300)]
    [InlineData("The dual active-set method starts at the origin", 3_300_152, 300)]
    public void SoDoesOneForPrograms(string rule, int seed, int mostIterations)
    {
        PlantedVerdict[] verdicts =
            [.. PlantedVerdict.Of(seed, Families.From(seed), null, TestContext.Current.CancellationToken)];

        Assert.True(
            verdicts.All(verdict => verdict.Findings == Findings.None)
            && verdicts.Sum(verdict => verdict.Attempt.Result.Iterations) <= mostIterations,
            $"{rule}: {string.Join('\n', verdicts.AsEnumerable())}");
    }

    [Fact]
    public void CarriedResidualsThatHaveLostTheirDigitsAreNoExactFit()
    {
        const int Seed = 5_300_537;
        PlantedVerdict verdict =
            PlantedVerdict.Of(Seed, Families.From(Seed), null, TestContext.Current.CancellationToken).Single();

        Assert.True(verdict.Findings is Findings.None or Findings.Hidden, verdict.ToString());
    }

    [Fact]
    public void PolishingThatTakesAnUnknownOffItsBoundGivesNoFalseGap()
    {
        // The oracle's optimum is lower than this answer by 1e-13.
        SolveResult result =
            Attempt.At(Case.From(1_310_178), observer: null, TestContext.Current.CancellationToken).Result;

        Assert.InRange(result.OptimalityGap!.Value, 1e-14, 1e-9);
    }
}
