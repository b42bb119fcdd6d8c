namespace DcDsl.Tests.Blocks;

[EveryWidth]
public class VectorFormulaTests
{
    public static TheoryData<string> Maps => [.. VectorCase.Names];

    [Theory, MemberData(nameof(Maps))]
    public void RowsAndTheirDerivativesFollowTheDefinition(string name)
    {
        foreach (int rows in (int[])[1, 3, 8, 13, 33])
        {
            var map = new VectorCase(name, rows);
            Problem problem = map.Build(new Squared());
            (Term term, double[] x) = (problem.Terms[0], map.Start);
            double[] weights = new Random(rows).Uniform(rows * term.Width), product = new double[x.Length];

            problem.JacobianTransposeProduct(x, weights, product);

            Assert.Equal(rows, term.Rows);
            Expect.Close(map.Lengths(x), term.Residuals(x));
            Expect.Close(Flat(x), term.Components(x));
            Expect.Close(Plain.Gradient(at => Plain.Dot(weights, Flat(at)), x), product, 1e-6);

            double[] Flat(double[] at) => [.. map.Vectors(at).SelectMany(row => row)];
        }
    }

    [Theory, MemberData(nameof(PenaltyCases.Names), MemberType = typeof(PenaltyCases))]
    public void APenaltySeesTheLengths(string name)
    {
        var map = new VectorCase("survey", 21);
        PenaltyCase penalty = PenaltyCases.Make(name, map.Rows);
        Problem problem = penalty.On(map);
        double[] x = map.Start, weights = new Random(1).Weights(map.Rows), gradient = new double[x.Length];
        problem.Terms[0].SetRowWeights(weights);

        double surrogate = problem.Gradient(x, 0.4, gradient);

        Expect.Close(penalty.Value(map.Lengths(x), weights), problem.Objective(x));
        if (name is not ("Sum" or "Logistic"))
        {
            // Those two are smooth on numbers, but have a kink to round off on lengths.
            Expect.Close(penalty.Envelope(map.Lengths(x), 0.4, weights).Value, surrogate, 1e-7);
        }

        Expect.Close(Plain.Gradient(at => problem.Surrogate(at, 0.4), x), gradient, 1e-4);
    }

    [Fact]
    public void TheProxShrinksEachVectorAsAWhole()
    {
        Problem problem = new VectorCase("survey", 3).Build(new L1());
        double[] prox = new double[6];

        problem.Terms[0].Prox([3, 4, 0.3, -0.4, 0, -2], 1, prox);

        Expect.Close([2.4, 3.2, 0, 0, 0, -1], prox);
    }

    [Theory]
    [InlineData(1e-200)]
    [InlineData(1e200)]
    public void LengthsNeitherOverflowNorUnderflow(double unit)
    {
        var problem = new Survey<L1>(2, [0], [1], [3 * unit], [4 * unit], new());

        Expect.Close(5, problem.Objective(new double[4]) / unit);
    }
}
