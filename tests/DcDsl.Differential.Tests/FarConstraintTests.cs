using DcDsl.Differential.Cases;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Tests;

/// <summary>Constraints that ask for coefficients many decades above those that the data would choose.</summary>
public class FarConstraintTests
{
    [Theory]
    [InlineData(1_050_247, SolveStatus.Converged)]
    [InlineData(1_000_259, SolveStatus.Converged)]
    [InlineData(1_001_504, SolveStatus.Infeasible)]
    public void TheStatusIsTheOracles(int seed, SolveStatus status)
    {
        var attempt = Attempt.At(Case.From(seed), observer: null, TestContext.Current.CancellationToken);

        Assert.Equal(status, attempt.Result.Status);
    }

    // A simplex that only a huge column can fill, and an impossible set that the rounding of a huge x would meet.
    [Theory]
    [InlineData(1_063_774, SolveStatus.Infeasible)]
    [InlineData(1_068_410, SolveStatus.Converged)]
    public void NoFalseStatusIsGiven(int seed, SolveStatus falseStatus)
    {
        var attempt = Attempt.At(Case.From(seed), observer: null, TestContext.Current.CancellationToken);

        Assert.NotEqual(falseStatus, attempt.Result.Status);
    }
}
