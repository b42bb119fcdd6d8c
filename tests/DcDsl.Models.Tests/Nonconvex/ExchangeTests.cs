namespace DcDsl.Models.Tests;

public class ExchangeTests
{
    [Theory]
    [InlineData(1, 300, 7)]
    [InlineData(2, 1000, 4)]
    [InlineData(2, 600, 18)]
    [InlineData(3, 150, 2)]
    public void KnotsAreFoundAtAnyOrderAndLength(int order, int length, int knots)
    {
        (double[] truth, double[] y) = Spline(order, length, knots);

        TrendFit fit = new TrendFilter(y, order).Fit(new Squared(), new TrimmedL1(knots, 1e5), null, Token);

        Assert.Equal((SolveStatus.Converged, knots), (fit.Result.Status, fit.Knots.Length));
        Assert.InRange(fit.Result.Objective, 0, truth.Minus(y).SumOfSquares() / 2);
    }

    [Fact]
    public void KnotsAreFoundAmongSpikesUnderACappedLoss()
    {
        (double[] truth, double[] y) = Spline(order: 2, length: 120, knots: 3);
        int[] spikes = new Random(1).Choose(10, 120);
        Array.ForEach(spikes, i => y[i] += 30);

        TrendFit fit = new TrendFilter(y, 2).Fit(new CappedSquared(2), new TrimmedL1(3, 1e3), null, Token);

        Assert.InRange(fit.Result.Objective, 0, truth.Minus(y).Sum(z => Math.Min(z * z, 4) / 2));
    }

    [Fact]
    public void KnotsMoveUnderAShapeConstraint()
    {
        var random = new Random(2);
        double[] truth = [.. Enumerable.Range(0, 100).Select(i => (0.4 * Math.Max(i - 23, 0)) + Math.Max(i - 71, 0))];
        double[] y = [.. truth.Select(value => value + (0.5 * random.Normal()))];

        TrendFit fit =
            new TrendFilter(y, 2) { Shape = TrendShape.Convex }.Fit(new Squared(), new TrimmedL1(2, 1e3), null, Token);

        Assert.InRange(fit.Result.Objective, 0, truth.Minus(y).SumOfSquares() / 2);
    }

    [Fact]
    public void SubsetsMatchEnumerationUnderOtherLossesPenaltiesAndBounds()
    {
        Check(new Squared(), new Squared(0.5), double.PositiveInfinity);
        Check(new Squared(), new Squared(0), 0.7);
        Check(new Huber(), new Squared(0), double.PositiveInfinity);

        static void Check<TLoss>(TLoss loss, Squared ridge, double limit)
            where TLoss : struct, IPenalty<TLoss> => Assert.All(Enumerable.Range(0, 4), seed =>
            {
                var random = new Random(seed);
                double[] common = random.Normals(50);
                DenseMatrix all = Data.Dense(50, 8, (i, _) => (2 * common[i]) + random.Normal());
                double[] y = [.. all.Times(random.Normals(8)).Select(value => value + random.Normal())];
                double best = (
                    from a in Enumerable.Range(0, 8)
                    from b in Enumerable.Range(0, a)
                    from c in Enumerable.Range(0, b)
                    select On(all.SelectColumns([c, b, a])).Fit(loss, ridge, null, Token).Result.Objective).Min();

                Optimum(best, On(all).FitAtMost(3, loss, ridge, null, Token).Result);

                Regression On(Matrix columns) => new(columns, y)
                {
                    Lower = [.. Enumerable.Repeat(-limit, columns.Columns)],
                    Upper = [.. Enumerable.Repeat(limit, columns.Columns)],
                };
            });
    }

    [Fact]
    public void AUsersOwnProblemWithAConstraintGetsItsBestSubset() => Assert.All(Enumerable.Range(0, 6), seed =>
    {
        var random = new Random(seed);
        double[] market = random.Normals(40), x = new double[9];
        DenseMatrix assets = Data.Dense(40, 9, (i, _) => market[i] + random.Normal());
        double[] index = assets.Times([.. x.Select(_ => random.NextDouble() / 4)]);
        Tracker problem = new(assets, index, Data.Dense(1, 9, (_, _) => 1));
        problem.SetBounds(new double[9], [.. x.Select(_ => double.PositiveInfinity)]);

        // With two assets, the share of one is a regression through 0 on their difference.
        double best = (
            from a in Enumerable.Range(0, 9)
            from b in Enumerable.Range(0, a)
            let gap = assets.SelectColumns([b, a]).Times([1, -1])
            let rest = index.Minus(assets.SelectColumns([a]).Times([1]))
            let share = Math.Clamp(gap.Zip(rest, (g, r) => g * r).Sum() / gap.SumOfSquares(), 0, 1)
            select rest.Zip(gap, (r, g) => Math.Pow(r - (share * g), 2)).Sum() / 2).Min();

        Optimum(best, problem.Search(x, new() { Starts = 1 }, Token));
    });

    [Fact]
    public void RareDummiesThatASampleMissesGetTheirCoefficients()
    {
        // Each dummy has four rows of 6,000, and the first of them is wild.
        var random = new Random(3);
        DenseMatrix features = Data.Dense(6000, 10, (i, j) => j < 2 ? random.Normal() : i % 1500 == 97 * j ? 1 : 0);
        double[] truth = [1, 2, .. Enumerable.Range(2, 8).Select(j => 5.0 * j)];
        double[] y = [.. features.Times(truth).Select((at, i) => at + (0.1 * random.Normal()) + (i < 1500 ? 40 : 0))];

        Model(0, truth, new Regression(features, y).Fit(new CappedSquared(0.5), null, Token), 0.3);
    }

    [Fact]
    public void ASearchThatIsCancelledAmongItsExchangesSaysSoAndKeepsItsBestPoint()
    {
        (_, double[] y) = Spline(order: 2, length: 100, knots: 3);
        TrendProblem<Squared, TrimmedL1> problem = new(y, 2, new(), new(3, 1e3));
        using var stop = new CancellationTokenSource();
        (double[] x, int solves) = ([.. y], 0);
        SolveOptions options = new() { Starts = 1, Observer = step => CancelSecond(step.Iteration) };

        SolveResult result = problem.Search(x, options, stop.Token);

        Assert.Equal((SolveStatus.Cancelled, problem.Objective(x)), (result.Status, result.Objective));
        Assert.True(result.Objective < problem.Objective(y));

        void CancelSecond(int iteration)
        {
            if (iteration == 1 && ++solves == 2)
            {
                stop.Cancel();
            }
        }
    }

    [Fact]
    public void ASecondSearchAllocatesNothingAndGivesTheSameBits()
    {
        (_, double[] y) = Spline(order: 2, length: 400, knots: 3);
        TrendProblem<Squared, TrimmedL1> problem = new(y, 2, new(), new(3, 1e4));
        (double[] first, double[] second, SolveOptions once) = ([.. y], [.. y], new() { Starts = 1 });
        (CancellationToken token, _) = (Token, problem.Search(first, once, Token));

        long before = GC.GetAllocatedBytesForCurrentThread();
        problem.Search(second, once, token);

        Assert.Equal(before, GC.GetAllocatedBytesForCurrentThread());
        Assert.Equal(first, second);
    }

    /// <summary>Pieces of a degree one below the order, and the same with noise.</summary>
    private static (double[] Truth, double[] Y) Spline(int order, int length, int knots)
    {
        var random = new Random(length);
        double[] truth = new double[length];
        for (int k = 1, gap = length / (knots + 1); k <= knots; k++)
        {
            truth[(k * gap) + random.Next(-gap / 3, gap / 3)] = (k % 2 == 0 ? 5 : -5) / Math.Pow(gap / 4.0, order - 1);
        }

        for (int pass = 0; pass < order; pass++)
        {
            double sum = 0;
            truth = [.. truth.Select(value => sum += value)];
        }

        return (truth, [.. truth.Select(value => value + (0.5 * random.Normal()))]);
    }
}

/// <summary>Follows an index with at most two assets, whose shares sum to 1.</summary>
[DcProblem]
internal sealed partial class Tracker
{
    [LinearMap, Squared]
    private static double Miss(double portfolio, double index) => portfolio - index;

    [LinearMap, EqualTo(1)]
    private static double Budget(double total) => total;

    [IdentityMap, TrimmedL1(K = 2, Lambda = 1e3)]
    private static double Count(double share) => share;
}
