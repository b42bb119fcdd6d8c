using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Tests;

/// <summary>The adaptive method's surrogate, which shifts f by its multipliers.</summary>
[EveryWidth]
public class AugmentedSurrogateTests
{
    private const int Rows = 18;
    private const double Smoothing = 0.2;

    public static TheoryData<string> Names => PenaltyCases.Names;

    public static TheoryData<string> Separable =>
        ["L1", "Mcp", "Scad", "Hinge", "Quantile", "ElasticNet", "own, lifted", "own, unlifted"];

    public static TheoryData<string> Convex => [.. Separable, "LargestL1", "SortedL1", "GroupNorm, strided"];

    [Theory, MemberData(nameof(Names))]
    public void SlopesAreTheGradientOfTheValueOnBothPaths(string name)
    {
        var random = new Random(1);
        (Evaluator sum, double[] _) = Prepare(name, random, random.Weights(Rows));
        double[] z = random.Uniform(Rows, -4, 4);
        double[] expected = Plain.Gradient(at => Evaluate(sum, at), z);
        double value = Evaluate(sum, z);

        foreach (bool inspect in new[] { false, true })
        {
            Expect.Close(value, sum.Evaluate(0, inspect));
            sum.Differentiate(sum.Gradient);
            Expect.Close(expected, sum.Gradient.Span.ToArray(), 1e-5);
        }
    }

    [Theory, MemberData(nameof(Convex))]
    public void ValueIsTheShiftedEnvelope(string name)
    {
        var random = new Random(2);
        (Evaluator sum, double[] y) = Prepare(name, random, null);
        double[] z = random.Uniform(Rows, -2, 2);
        double envelope = PenaltyCases.Make(name, Rows).Envelope(Plain.Add(z, Smoothing, y), Smoothing).Value;

        Expect.Close(envelope - (Smoothing * Plain.Dot(y, y) / 2), Evaluate(sum, z));
    }

    [Theory, MemberData(nameof(Separable))]
    [InlineData("Squared"), InlineData("Huber"), InlineData("Logistic"), InlineData("Poisson")]
    [InlineData("own smooth, lifted"), InlineData("own smooth, unlifted")]
    public void CurvatureIsTheDerivativeOfTheSlope(string name)
    {
        var random = new Random(3);
        (Evaluator sum, double[] _) = Prepare(name, random, null);
        Term term = sum.Terms[0];
        double[] z = [.. random.Uniform(Rows - 6, -3, 3), .. random.Uniform(6, -0.1, 0.1)];
        double[] expected = Plain.Scale(1 / 2e-6, Plain.Add(Slopes(1e-6), -1, Slopes(-1e-6)));
        Column curvature = Column.Allocate(Rows);

        Slopes(0);
        term.Smoother.Curvature(term.State, curvature);

        Expect.Close(expected, curvature.Span.ToArray(), 1e-5);

        double[] Slopes(double shift)
        {
            sum.MoveTo([.. z.Select(value => value + shift)]);
            sum.Evaluate(0, inspect: true);
            return term.State.Slopes.Span.ToArray();
        }
    }

    private static (Evaluator Sum, double[] Multipliers) Prepare(string name, Random random, double[]? weights)
    {
        Evaluator sum = PenaltyCases.Make(name, Rows).On(MapCase.Bare(Rows)).Evaluator;
        if (weights is not null)
        {
            sum.Terms[0].SetRowWeights(weights);
        }

        double[] multipliers = random.Uniform(Rows, -0.7, 0.7);
        sum.Begin(augmented: true);
        sum.Smooth(Smoothing);
        multipliers.CopyTo(sum.Terms[0].State.Multipliers.Span);
        return (sum, multipliers);
    }

    private static double Evaluate(Evaluator sum, double[] z)
    {
        sum.MoveTo(z);
        return sum.Evaluate(0);
    }
}
