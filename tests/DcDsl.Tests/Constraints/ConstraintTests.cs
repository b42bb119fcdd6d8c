using DcDsl.Tests.Adaptive;
using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Constraints;

public class ConstraintTests
{
    private static CancellationToken Token => TestContext.Current.CancellationToken;

    [Fact]
    public void ATankHasItsLeastAreaAndAPriceForItsVolume()
    {
        var tank = new Tank();
        double[] p = [2, 2];

        SolveResult result = Converge(tank, p);

        Assert.Equal(3, result.Objective, 1e-8);
        Assert.Equal([1, 2], p, Near(1e-6));

        // The least area is 3·(V/2)^(2/3), whose slope at V = 2 is 1.
        Assert.Equal([-1], tank.VolumeTerm.Multipliers(), Near(1e-6));
        Assert.Throws<InvalidOperationException>(tank.AreaTerm.Multipliers);
    }

    [Fact]
    public void SearchKeepsTheMultipliersOfItsBestStartOnAnyNumberOfThreads() => Assert.All([1, 2], threads =>
    {
        var tank = new Tank();
        tank.SetBounds([0, 0], [9, 9]);

        Assert.Equal(3, Converge(tank, [0.1, 0.1], search: true, new() { Threads = threads }).Objective, 1e-7);

        Assert.Equal([-1], tank.VolumeTerm.Multipliers(), Near(1e-5));
    });

    [Fact]
    public void ProjectionsHaveTheirClosedForms()
    {
        double[] y = [3, -4, 0.5, 2.5];
        Check(new AtLeast(1), [3, 1, 1, 2.5], exactly: true);
        Check(new AtMost(0.7), [0.7, -4, 0.5, 0.7], exactly: true);
        Check(new EqualTo(-2), [-2, -2, -2, -2], exactly: true);
        Check(new Between(-1, 2.6), [2.6, -1, 0.5, 2.5], exactly: true);
        Check(default(Simplex), [0.75, 0, 0, 0.25]);
        Check(new Ball(2), [.. y.Select(entry => 2 * entry / Math.Sqrt(31.5))]);
        Check(new Ball(6), y);

        void Check<TSet>(TSet set, double[] expected, bool exactly = false)
            where TSet : struct, IPenalty<TSet>
        {
            var problem = new Projection<TSet>(y, set);
            double[] x = new double[4];
            Converge(problem, x);

            Assert.Equal(expected, x, Near(1e-7));
            Assert.All(x, (entry, j) => Assert.True(entry == expected[j] || expected[j] == y[j] || !exactly));
            Assert.Equal(Fill(4, j => y[j] - expected[j]), problem.SetTerm.Multipliers(), Near(1e-6));
            Assert.Equal(expected, set.ProxOf(y, 1), Near(1e-15));
            Assert.Equal((0, expected == y), (set.ValueOf(expected), double.IsFinite(set.ValueOf(y))));
        }
    }

    [Fact]
    public void AMixtureMeetsItsOptimalityConditions() => Assert.All(Enumerable.Range(0, 40), seed =>
    {
        var simulation = new Simulation(seed);
        int columns = simulation.Random.Next(1, 120);
        double[][] rows = simulation.Rows(50, columns);
        double[] y = Fill(50, i => rows[i].Take(3).Average() + simulation.Normal()), x = new double[columns];

        Converge(new Mixture(new DenseMatrix(rows), y), x);

        double[] fit = Times(rows, x), slopes = Fill(columns, j => Fill(50, i => (fit[i] - y[i]) * rows[i][j]).Sum());
        Assert.Equal(1, x.Sum(), 1e-8);
        Assert.All(x, (share, j) => Assert.True(share == 0 || (share > 0 && slopes[j] < slopes.Min() + 1e-3)));
    });

    [Fact]
    public void ABallGivesTheRidgeFitOfItsMultiplier() => Assert.All(Enumerable.Range(0, 20), seed =>
    {
        var simulation = new Simulation(seed);
        (double[][] rows, double[] y) = simulation.Regression(30, 8);
        double[][] identity = [.. Enumerable.Range(0, 8).Select(i => Fill(8, j => i == j ? 1 : 0))];
        var problem = new Restricted<Squared, Ball>(
            new DenseMatrix(rows), y, new DenseMatrix(identity), new double[8], new(), new(0.5));
        double[] x = new double[8];

        Converge(problem, x);

        double[] fit = Times(rows, x), slopes = Fill(8, j => Fill(30, i => (fit[i] - y[i]) * rows[i][j]).Sum());
        double ridge = Math.Sqrt(slopes.Sum(slope => slope * slope)) / 0.5;
        Assert.Equal(Fill(8, j => -slopes[j] / ridge), x, Near(1e-5));
    });

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1e-6, 1e6)]
    [InlineData(1e6, 1e-6)]
    public void ALinearProgramHasItsShadowPricesInAnyUnits(double money, double goods)
    {
        // Most of 3a + 5b, with a ≤ 4, 2b ≤ 12 and 3a + 2b ≤ 18.
        var uses = new DenseMatrix(3, 2, [goods, 0, 0, 2 * goods, 3 * goods, 2 * goods]);
        var problem = new LinearProgram([-3 * money, -5 * money], uses, [4 * goods, 12 * goods, 18 * goods]);
        problem.SetBounds([0, 0], [double.PositiveInfinity, double.PositiveInfinity]);
        double[] x = [0, 0];

        Converge(problem, x);

        Assert.Equal([2, 6], x, Near(1e-7));
        Assert.Equal([0, 1.5, 1], problem.UseTerm.Multipliers().Select(y => y * goods / money), Near(1e-6));
    }

    [Fact]
    public void ALinearProgramWithNoFloorDoesNotConverge()
    {
        var problem = new LinearProgram([-1, -1], new DenseMatrix(1, 2, [1, -1]), [1]);

        SolveStatus status = problem.Solve(new double[2], null, Token).Status;

        Assert.True(status is not (SolveStatus.Converged or SolveStatus.Infeasible), $"{status}");
    }

    [Fact]
    public void ARisingFitPoolsAdjacentViolators() => Assert.All([5, 50, 500, 5000], length =>
    {
        var simulation = new Simulation(length);
        double[] y = Fill(length, i => (3.0 * i / length) + simulation.Normal()), x = [.. y];
        List<(double Sum, int Count)> pools = [];
        foreach (double value in y)
        {
            (double sum, int count) = (value, 1);
            for (; pools.Count > 0 && pools[^1].Sum / pools[^1].Count > sum / count; pools.RemoveAt(pools.Count - 1))
            {
                (sum, count) = (sum + pools[^1].Sum, count + pools[^1].Count);
            }

            pools.Add((sum, count));
        }

        Converge(new Rising<Squared>(y, new()), x);

        Assert.Equal(pools.SelectMany(pool => Enumerable.Repeat(pool.Sum / pool.Count, pool.Count)), x, Near(1e-5));
    });

    [Fact]
    public void AnImpossibleSetIsInfeasible()
    {
        var matrix = new DenseMatrix(2, 2, [1, 0, 0, 1]);
        var opposed = new Restricted<L1, AtMost>(
            matrix, [1, 2], new DenseMatrix(2, 2, [1, 1, -1, -1]), [1, -2], new(), new(0));
        var boxed = new Mixture(matrix, [1, 2]);
        boxed.SetBounds([0, 0], [0.2, 0.3]);

        Check(opposed, violation: 0.5);
        Check(boxed, violation: 0.5);
        Check(new Circles([0, 4], [0, 0]), violation: 3);

        static void Check(Problem problem, double violation)
        {
            SolveResult result = problem.Search([0.3, 1], null, Token);
            Assert.Equal(SolveStatus.Infeasible, result.Status);
            Assert.Equal(violation, result.Violation, 1e-3);
        }
    }

    [Fact]
    public void ConstraintsAloneFindAPointThatMeetsThem()
    {
        double[] p = [7, -3];

        Converge(new Circles([0, 1.9], [0, 0]), p);

        Assert.InRange(Math.Max(double.Hypot(p[0], p[1]), double.Hypot(p[0] - 1.9, p[1])), 0, 1 + 1e-8);
    }

    [Fact]
    public void AWeightOfZeroLiftsAConstraintAndNoOtherWeightMatters()
    {
        var problem = new Projection<AtMost>([3, 4], new(1));
        double[] x = [0, 0];
        problem.SetTerm.Weight = 1e-5;
        problem.SetTerm.SetRowWeights([0.0, 7]);
        Converge(problem, x);
        Assert.Equal([3, 1], x, Near(1e-7));
        Assert.Equal([0, 3], problem.SetTerm.Multipliers(), Near(1e-6));

        problem.SetTerm.Weight = 0;

        Assert.Equal(0, Converge(problem, x).Violation);
        Assert.Equal([3, 4], x, Near(1e-7));
    }

    [Fact]
    public void AConstrainedSolveAllocatesNothing()
    {
        (double[][] rows, double[] y) = new Simulation(1).Regression(30, 6);
        (Problem, double[])[] cases = [(new Tank(), [2, 2]), (new Mixture(new DenseMatrix(rows), y), new double[6])];
        foreach ((Problem problem, double[] start) in cases)
        {
            double[] x = new double[start.Length];
            Assert.Equal(0, Allocation.OfRepeated(() =>
            {
                start.CopyTo(x, 0);
                problem.Solve(x, null, CancellationToken.None);
            }));
        }
    }

    [Fact]
    public void WhatCannotBeHeldIsRefused()
    {
        var error = Assert.Throws<ArgumentException>(() => new Tank().Schedule = new PowerSchedule());
        Assert.Contains("Volume", error.Message);
        Assert.Throws<ArgumentException>(() => new Between(2, 1));
        Assert.Throws<ArgumentOutOfRangeException>(() => new AtLeast(double.NaN));
        Assert.Throws<ArgumentOutOfRangeException>(() => new Ball(0));
        Assert.Throws<ArgumentException>(() => new Projection<Difference<L1, AtMost>>([1], default));
    }

    private static Func<double, double, bool> Near(double tolerance) => (a, b) => Math.Abs(a - b) <= tolerance;
}
