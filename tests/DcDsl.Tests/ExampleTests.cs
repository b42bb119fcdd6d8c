namespace DcDsl.Tests;

[DcProblem, IntensityMap, TrimmedL1(K = 10), PowerSchedule(Alpha = 3)]
public partial class Recovery;

public class ExampleTests
{
    [Fact]
    public void TrimmedObjectiveLeavesOutTheLargestResiduals()
    {
        double[] measurements = [.. Enumerable.Range(2, 12).Select(value => (double)value)];
        var problem = new Recovery(new DenseMatrix(12, 1, [.. Enumerable.Repeat(1.0, 12)]), measurements);

        Assert.Equal(1 + 2, problem.Objective([1.0]));
    }
}
