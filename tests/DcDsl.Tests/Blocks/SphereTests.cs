using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Blocks;

public class SphereTests
{
    [Theory]
    [InlineData(1)]
    [InlineData(2)]
    [InlineData(3)]
    public void ARegistrationFindsItsTurnThroughOutliers(int seed)
    {
        var random = new Random(seed);
        double[] turn = random.Uniform(4), shift = random.Uniform(3, -5, 5), x = new double[7];
        double[][] points = random.Table(60, 3), matrix = VectorCase.Rotation(turn);
        double[][] a = Plain.Transpose(points), b = Plain.Transpose([.. points.Select((p, i) =>
            i % 3 == 0 ? random.Uniform(3, -9, 9) : Plain.Add(Plain.Apply(matrix, p), 1, shift))]);
        var problem = new Registration<CappedSquared>(a[0], a[1], a[2], b[0], b[1], b[2], new(0.1));

        SolveResult result = Converge(problem, x, search: true);

        Expect.Close(1, Plain.Dot(x[3..], x[3..]), 1e-15);
        Expect.Close(shift, x[..3], 1e-7);
        Expect.Close([.. matrix.SelectMany(row => row)], [.. VectorCase.Rotation(x[3..]).SelectMany(row => row)], 1e-7);
        Assert.Equal(20, problem.MatchTerm.IgnoredRows(x).Length);
        Assert.Empty(problem.UndeterminedUnknowns(x));
        Assert.True(result.Rank is null or 7);
    }

    [Fact]
    public void EachNormalIsTheThinnestDirectionOfItsPoints()
    {
        Normals problem = Slabs(seed: 0, out double[][] truth);
        double[] x = [1, 1, 1, 5, 5, 5];

        Converge(problem, x);

        Expect.Close([1, 1], [Plain.Dot(x[..3], x[..3]), Plain.Dot(x[3..], x[3..])], 1e-15);
        Expect.Close([1, 1], [Math.Abs(Plain.Dot(x[..3], truth[0])), Math.Abs(Plain.Dot(x[3..], truth[1]))], 1e-3);
    }

    [Fact]
    public void ErrorsOnASphereMatchTheScatterOfRepeatedFits()
    {
        double[][] fits = [.. Enumerable.Range(0, 200).Select(seed => Fit(seed, out _))];
        double[] x = Fit(0, out Normals problem), errors = problem.StandardErrors(x);

        for (int j = 0; j < x.Length; j++)
        {
            double mean = fits.Average(fit => fit[j]);
            Assert.InRange(errors[j] / Math.Sqrt(fits.Average(fit => Math.Pow(fit[j] - mean, 2))), 0.75, 1.3);
        }

        static double[] Fit(int seed, out Normals problem)
        {
            problem = Slabs(seed, out double[][] truth);
            double[] x = [.. truth[0], .. truth[1]];
            Converge(problem, x);
            return x;
        }
    }

    [Fact]
    public void ASphereIsFixedAsAWholeOrNotAtAll()
    {
        Normals problem = Slabs(seed: 0, out _);
        double[] x = [1, 1, 1, 5, 5, 5], none = Draw.Repeat(double.PositiveInfinity, 6);
        Expect.Refused("lower", () => problem.SetBounds(new double[6], none), "x[0]", "unit sphere");
        Expect.Refused("value", () => problem.Fix(1, default(Normal)), "x[3]");
        problem.Fix(1, new Normal(0.6, 0, 0.8));

        Converge(problem, x);

        Assert.Equal([0.6, 0, 0.8], x[3..]);
    }

    /// <summary>Points near two planes through the origin.</summary>
    private static Normals Slabs(int seed, out double[][] normals)
    {
        var random = new Random(seed);
        double[][] both = normals = [[0.48, 0.6, 0.64], [2 / 7.0, -3 / 7.0, 6 / 7.0]];
        double[][] columns = Plain.Transpose([.. random.Table(200, 3).Select((p, i) =>
            Plain.Add(p, (0.05 * (random.NextDouble() - 0.5)) - Plain.Dot(p, both[i % 2]), both[i % 2]))]);
        return new(2, [.. Enumerable.Range(0, 200).Select(i => i % 2)], columns[0], columns[1], columns[2]);
    }
}
