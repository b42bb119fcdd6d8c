namespace DcDsl.Tests;

/// <summary>Every map against its definition, through the public members.</summary>
[EveryWidth]
public class MapTests
{
    public static TheoryData<string> Names => MapCase.Names;

    [Theory, MemberData(nameof(Names))]
    public void AgreesAroundEveryTail(string name)
    {
        foreach (int length in Draw.Lengths)
        {
            Compare(new MapCase(name, length), "CappedL1");
            Compare(new MapCase(name, length), "TrimmedL1");
        }
    }

    [Theory]
    [InlineData("dense + intercept", 16_390)]
    [InlineData("sparse", 8_197)]
    [InlineData("identity", 8_193)]
    [InlineData("order 2", 8_192)]
    [InlineData("order 3", 8_199)]
    [InlineData("curve", 8_201)]
    public void AgreesPastOneBlock(string name, int length) => Compare(new MapCase(name, length), "Huber");

    [Theory]
    [InlineData(1, 1)]
    [InlineData(1, 19)]
    [InlineData(19, 1)]
    [InlineData(2, 2)]
    [InlineData(8, 3)]
    [InlineData(9, 4)]
    [InlineData(10, 2)]
    [InlineData(18, 5)]
    [InlineData(101, 83)]
    [InlineData(128, 65)]
    [InlineData(1, 8_200)]
    [InlineData(8_200, 2)]
    public void GridAgreesInEveryShape(int width, int height) =>
        Compare(new MapCase("grid", height, width), width * height < 1000 ? "CappedL1" : "Huber");

    [Theory, MemberData(nameof(Names))]
    public void GradientAgreesWithFiniteDifferences(string name)
    {
        var map = new MapCase(name, 13);
        Problem problem = PenaltyCases.Make("CappedL1", map.Rows).On(map);
        double[] gradient = new double[map.Unknowns];

        problem.Gradient(map.Start, 0.5, gradient);

        Expect.Close(Plain.Gradient(x => problem.Surrogate(x, 0.5), map.Start), gradient, 1e-5);
    }

    [Theory, MemberData(nameof(Names))]
    public void IgnoredRowsAndProxReadTheResiduals(string name)
    {
        var map = new MapCase(name, 21);
        double[] z = [.. map.Residuals(map.Start).Select(row => row.Value)], prox = new double[map.Rows];
        IEnumerable<int> rows = Enumerable.Range(0, map.Rows);
        Term capped = map.Build(new CappedL1(1.5)).Terms[0], trimmed = map.Build(new TrimmedL1(4)).Terms[0];

        capped.Prox(z, 0.5, prox);

        Assert.Equal(rows.Where(i => Math.Abs(z[i]) > 1.5), capped.IgnoredRows(map.Start));
        Assert.Equal(rows.OrderByDescending(i => Math.Abs(z[i])).Take(4).Order(), trimmed.IgnoredRows(map.Start));
        Expect.Close([.. z.Select(t => Math.Abs(t) > 1.75 ? t : t - Math.Clamp(t, -0.5, 0.5))], prox);
    }

    private static void Compare(MapCase map, string penaltyName)
    {
        var random = new Random(map.Rows);
        PenaltyCase penalty = PenaltyCases.Make(penaltyName, map.Rows);
        Problem problem = penalty.On(map);
        Term term = problem.Terms[0];
        Entry[] rows = map.Residuals(map.Start);
        double[] x = map.Start, z = [.. rows.Select(row => row.Value)], result = Draw.Repeat(double.NaN, x.Length);
        Assert.Equal((map.Rows, map.Unknowns), (term.Rows, problem.Unknowns));
        foreach (double[]? weights in new[] { null, random.Weights(map.Rows) })
        {
            if (weights is not null)
            {
                term.Weight = 1.75;
                term.SetRowWeights(weights);
            }

            (double value, double[] gradient) = map.Surrogate(penalty, x, 0.4, term.Weight, weights);
            Expect.Close(term.Weight * penalty.Value(z, weights), problem.Objective(x), what: "objective");
            Expect.Close(value, problem.Surrogate(x, 0.4), what: "surrogate");
            Expect.Close(value, problem.Gradient(x, 0.4, result), what: "surrogate with gradient");
            Expect.Close(gradient, result, 1e-9, "gradient");

            double[] y = random.Uniform(map.Rows);
            problem.JacobianTransposeProduct(x, y, result);
            Expect.Close(MapCase.Transpose(rows, y, x.Length), result, what: "product");
            Expect.Close(z, term.Residuals(x), what: "residuals");
        }
    }
}
