using DcDsl.Tests.Adaptive;

namespace DcDsl.Tests.Support;

[DcProblem, AffineMap]
internal sealed partial class ThroughOrigin<TLoss>;

/// <summary>
/// A convex problem built around its answer. A point and a subgradient of a penalty there are chosen first, and then
/// the matrix is bent until the optimality conditions hold, so the optimum owes nothing to the solver.
/// </summary>
/// <param name="Problem">The problem.</param>
/// <param name="X">A minimiser.</param>
/// <param name="Multipliers">The subgradient of the last term that proves it; null if that term is smooth.</param>
internal sealed record Planted(Problem Problem, double[] X, double[]? Multipliers)
{
    private const int Length = 24;

    // So many entries sit on a kink, where the penalty has one.
    private const int OnKink = 6;

    public static string[] Penalties { get; } = ["l1", "huber", "hinge", "logistic", "group", "largest", "sorted"];

    public double Optimum { get; } = Problem.Objective(X);

    /// <summary>The penalty as the loss of a fit, or else on the coefficients of least squares.</summary>
    public static Planted Build(string penalty, bool isLoss, int seed = 1)
    {
        var random = new Random(seed);
        double[] z = random.Uniform(Length, -3, 3), inside = random.Uniform(Length, 0.1, 0.6);
        double[] kinked = [.. z.Select((value, i) => i < OnKink ? 0 : value)];
        double[] tied = [.. z.Select((value, i) => i < OnKink ? Math.CopySign(1.5, value) : value)];
        double[] ranks = [.. Enumerable.Range(0, Length).Select(rank => 2 - ((double)rank / Length))];
        return penalty switch
        {
            "l1" => Around(new L1(), kinked, i => i < OnKink ? inside[i] : Math.Sign(z[i])),
            "huber" => Around(new Huber(), z, i => Math.Clamp(z[i], -1, 1)) with { Multipliers = null },
            "hinge" => Around(new Hinge(), kinked, i => i < OnKink ? inside[i] : z[i] > 0 ? 1 : 0),
            "logistic" => Around(new Logistic(), z, i => 1 / (1 + Math.Exp(-z[i]))) with { Multipliers = null },
            "group" => Around(
                new GroupNorm(2), kinked, i => i < OnKink ? inside[i] : z[i] / double.Hypot(z[i], z[i ^ 1])),
            "largest" => Around(
                new LargestL1(tied.Count(value => Math.Abs(value) > 1.5) + (OnKink / 2)),
                tied,
                i => Math.Sign(z[i]) * (i < OnKink ? 0.5 : Math.Abs(z[i]) > 1.5 ? 1 : 0)),
            "sorted" => Around(
                new SortedL1(ranks),
                kinked,
                i => i < OnKink ? inside[i] : Math.Sign(z[i]) * ranks[kinked.Count(v => Math.Abs(v) > Math.Abs(z[i]))]),
            _ => throw new ArgumentOutOfRangeException(nameof(penalty)),
        };

        Planted Around<T>(T shape, double[] point, Func<int, double> slope)
            where T : struct, IPenalty<T> => isLoss
            ? AsLoss(random, shape, point, Simulation.Fill(Length, slope))
            : OnCoefficients(random, shape, point, Simulation.Fill(Length, slope));
    }

    /// <summary>Aᵀ·slopes = 0.</summary>
    private static Planted AsLoss<T>(Random random, T loss, double[] residuals, double[] slopes)
        where T : struct, IPenalty<T>
    {
        double[][] rows = Plain.Transpose([.. random.Table(4, Length).Select(column => Bend(column, slopes, 0))]);
        double[] x = random.Uniform(4, -2, 2), y = Plain.Add(Plain.Apply(rows, x), -1, residuals);
        return new(new ThroughOrigin<T>(new DenseMatrix(rows), y, loss), x, slopes);
    }

    /// <summary>Aᵀr = −slopes, and the residuals r add up to 0 for the intercept.</summary>
    private static Planted OnCoefficients<T>(Random random, T penalty, double[] x, double[] slopes)
        where T : struct, IPenalty<T>
    {
        const int Rows = 60;
        double[] ones = Draw.Repeat(1, Rows), residuals = Bend(random.Uniform(Rows), ones, 0);
        double[][] rows = Plain.Transpose([.. slopes.Select(slope => Bend(random.Uniform(Rows), residuals, -slope))]);
        double[] y = Plain.Add(Plain.Add(Plain.Apply(rows, x), 1, ones), -1, residuals);
        return new(new Penalised<Squared, T>(new DenseMatrix(rows), y, new(), penalty), [.. x, 1], slopes);
    }

    /// <summary>The nearest vector that has the given dot product with another.</summary>
    private static double[] Bend(double[] vector, double[] other, double dot) =>
        Plain.Add(vector, (dot - Plain.Dot(vector, other)) / Plain.Dot(other, other), other);
}
