namespace DcDsl.Tests;

public class PenaltyRefusalTests
{
    [Theory]
    [InlineData(-1)]
    [InlineData(double.NaN)]
    [InlineData(double.PositiveInfinity)]
    public void NumbersOutOfRangeAreNamed(double bad)
    {
        Func<object>[] lambdas =
        [
            () => new L1(bad), () => new Mcp(bad), () => new Scad(bad), () => new Hinge(bad),
            () => new CappedL1(1, bad), () => new CappedHinge(1, bad), () => new TrimmedL1(1, bad),
            () => new LargestL1(1, bad), () => new SortedL1([1], bad), () => new GroupNorm(1, bad),
            () => new GroupNorm([1], bad), () => new Squared(bad), () => new Huber(1, bad), () => new Logistic(bad),
            () => new Sum(bad), () => new Quantile(0.5, bad), () => new ElasticNet(bad), () => new Poisson(bad),
            () => new CappedSquared(1, bad), () => new Cauchy(1, bad), () => new Tukey(1, bad),
        ];
        Assert.All(lambdas, make => Expect.Refused("lambda", make, "at least 0"));
        Expect.Refused("beta", () => new Mcp(1, bad));
        Expect.Refused("beta", () => new CappedL1(bad));
        Expect.Refused("beta", () => new CappedHinge(bad));
        Expect.Refused("beta", () => new CappedSquared(bad));
        Expect.Refused("scale", () => new Cauchy(bad));
        Expect.Refused("scale", () => new Tukey(bad));
        Expect.Refused("level", () => new Quantile(bad));
        Expect.Refused("ratio", () => new ElasticNet(1, bad), "from 0 to 1");
        Expect.Refused("a", () => new Scad(1, bad));
        Expect.Refused("delta", () => new Huber(bad));
        Expect.Refused("weights", () => new SortedL1([2, bad]), "weights[1]");
        Expect.Refused("smoothing", () => new L1().Prox(1, bad));
        Expect.Refused("smoothing", () => new Huber().Prox(1, bad));
    }

    [Fact]
    public void EdgesOfTheRangesAreRefused()
    {
        Expect.Refused("beta", () => new Mcp(1, 0), "above 0");
        Expect.Refused("a", () => new Scad(1, 2), "above 2");
        Expect.Refused("level", () => new Quantile(1), "between 0 and 1");
        Expect.Refused("scale", () => new Tukey(0), "above 0");
        Expect.Refused("k", () => new TrimmedL1(-1));
        Expect.Refused("k", () => new LargestL1(-1));
        Expect.Refused("size", () => new GroupNorm(0));
        Expect.Refused("sizes", () => new GroupNorm([2, 0]), "sizes[1]");
        Expect.Refused("weights", () => new SortedL1([]));
        Expect.Refused("weights", () => new SortedL1([1, 1, 2]), "weights[2]");
        Expect.Refused("z", () => new L1().ValueOf());
        Expect.Refused("z", () => new L1().ProxOf([1, double.NaN], 1), "z[1]");
    }

    [Theory]
    [InlineData(3)]
    [InlineData(49)]
    [InlineData(2.7)]
    public void SmoothingAtTheBoundIsRefused(double bound)
    {
        Problem problem = MapCase.Bare(1).Build(new Mcp(1, bound));
        string named = FormattableString.Invariant($"= {bound} ");

        Expect.Refused("smoothing", () => new Mcp(1, bound).Prox(1, bound), named);
        Expect.Refused("smoothing", () => new Mcp(1, bound).ProxOf([1], 2 * bound), named);
        Expect.Refused("smoothing", () => new Scad(1, bound + 1).Prox(1, bound), named);
        Expect.Refused("smoothing", () => problem.Surrogate([1.0], bound), named);
        Expect.Refused("smoothing", () => problem.Terms[0].Prox([1], bound, new double[1]), named);
    }

    [Fact]
    public void PenaltyMustFitTheRows()
    {
        MapCase map = MapCase.Bare(4);

        Expect.Refused("K", () => map.Build(new TrimmedL1(4)), "below the number of rows, 4");
        Expect.Refused("K", () => new TrimmedL1(3).ValueOf(1, 2), "below the number of rows, 2");
        Expect.Refused("K", () => map.Build(new LargestL1(5)), "at most the number of rows, 4");
        Expect.Refused("penalty", () => map.Build(new GroupNorm(3)), "4 rows");
        Expect.Refused("penalty", () => map.Build(new GroupNorm([1, 2])), "4 rows");
        Assert.ThrowsAny<ArgumentException>(() => map.Build(new SortedL1([5, 4, 3, 2, 1])));
    }

    [Fact]
    public void RefusedPenaltyLeavesTheOldOne()
    {
        var problem = new OnIdentity<TrimmedL1>(new double[3], new TrimmedL1(1));

        Expect.Refused("K", () => problem.Penalty = new TrimmedL1(3));

        Assert.Equal(1, problem.Penalty.K);
        Assert.Equal(3, problem.Objective([1.0, 2, 3]));
    }

    [Fact]
    public void DifferenceHasNoProxAndSubtractsNoDifference()
    {
        Assert.Throws<NotSupportedException>(() => default(Difference<L1, Huber>).ProxOf([1], 1));
        Expect.Refused("penalty", () => default(Difference<L1, CappedL1>).ValueOf(1), "CappedL1");
    }
}
