namespace DcDsl.Tests;

public class ThreadTests
{
    [Theory]
    [InlineData("dense + intercept", 70_001, "CappedL1")]
    [InlineData("sparse", 70_001, "TrimmedL1")]
    [InlineData("order 2", 70_001, "CappedL1")]
    [InlineData("curve", 70_001, "TrimmedL1")]
    [InlineData("grid", 23_001, "CappedL1")]
    public void ThreadsOfOneSolveChangeNoBit(string name, int length, string penalty)
    {
        var map = new MapCase(name, length);
        Problem problem = PenaltyCases.Make(penalty, map.Rows).On(map);
        foreach (Schedule schedule in new Schedule[] { new PowerSchedule(), new AdaptiveSchedule() })
        {
            problem.Schedule = schedule;
            double[] alone = [.. map.Start], shared = [.. map.Start];

            SolveResult expected = problem.Solve(alone, new SolveOptions { MaxIterations = 3 });

            Assert.Equal(expected, problem.Solve(shared, new SolveOptions { MaxIterations = 3, Threads = 3 }));
            Assert.True(alone.AsSpan().SequenceEqual(shared));
            Assert.Equal(3, expected.Iterations);
        }
    }

    [Theory]
    [InlineData("affine + intercept")]
    [InlineData("intensity")]
    [InlineData("curve")]
    [InlineData("custom")]
    public void ThreadsOfASearchChangeNoBit(string name)
    {
        var map = new MapCase(name, 40);
        Problem problem = map.Build(new TrimmedL1(12));
        problem.Terms[0].SetRowWeights(new Random(1).Weights(40));
        double[] alone = [.. map.Start], shared = [.. map.Start];
        var options = new SolveOptions { Seed = 7, Starts = 8, MaxIterations = 300 };

        SolveResult expected = problem.Search(alone, options);

        Assert.Equal(expected, problem.Search(shared, options with { Threads = 3 }));
        Assert.Equal(alone, shared);
        Assert.True(expected.Starts > 1);
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void ProblemsShareAMatrixWhileMemoryIsCollected(bool sparse)
    {
        double[][] table = new Random(1).Table(200, 30, 0.5);
        Matrix matrix = sparse ? Plain.Sparse(table) : new DenseMatrix(table);
        int[] seeds = [.. Enumerable.Range(0, 8)];
        double[][] expected = Array.ConvertAll(seeds, Solve);

        Assert.Equal(expected, seeds.AsParallel().AsOrdered().WithDegreeOfParallelism(4).Select(Solve));

        double[] Solve(int seed)
        {
            double[] x = new double[31];
            var options = new SolveOptions { MaxIterations = 40, Observer = Collect };
            new Fused(matrix, new Random(seed).Uniform(200)).Solve(x, options);
            return x;
        }

        static void Collect(SolveProgress progress)
        {
            if (progress.Iteration == 2)
            {
                GC.Collect();
            }
        }
    }
}
