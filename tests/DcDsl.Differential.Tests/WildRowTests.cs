using DcDsl.Differential.Cases;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

public class WildRowTests
{
    [Fact]
    public void AWildRowInTheKinkOfAHingeDoesNotHoldTheFitBack()
    {
        // By the oracle's barrier method. With that row left in its kink, the objective is higher by 3e-6 of itself.
        const double Optimum = 2.00005385696;

        var attempt = Attempt.At(Case.From(1_021_493), observer: null, TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, attempt.Result.Status);
        Assert.Equal(Optimum, attempt.Result.Objective, 1e-7);
    }

    [Fact]
    public void NorDoesOneOnTheTailOfALogisticLoss()
    {
        // Newton steps creep along that tail at 1.388562, which is 6e-5 of itself above the oracle's optimum.
        var attempt = Attempt.At(Case.From(1_066_553), observer: null, TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, attempt.Result.Status);
        Assert.InRange(attempt.Result.Objective, 1.38847, 1.38849);
    }

    [Fact]
    public void OffsetColumnsDoNotCarryALogisticFitAlongItsTails()
    {
        // With no cost on rounding, x grows until the objective has no digits left, and ends near 1.46.
        var attempt = Attempt.At(Case.From(1_061_918), observer: null, TestContext.Current.CancellationToken);

        Assert.Equal(SolveStatus.Converged, attempt.Result.Status);
        Assert.InRange(attempt.Result.Objective, 1.38, 1.39);
        Assert.InRange(attempt.Result.OptimalityGap!.Value, 0, 1e-8);
    }
}
