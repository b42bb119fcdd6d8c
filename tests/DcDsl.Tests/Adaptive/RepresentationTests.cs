using static DcDsl.Tests.Adaptive.Simulation;

namespace DcDsl.Tests.Adaptive;

/// <summary>The form in which a map is given chooses the linear solver, and must not change the answer.</summary>
public class RepresentationTests
{
    [Theory]
    [InlineData(60, 8, 1)]
    [InlineData(300, 80, 0.04)]
    [InlineData(25, 90, 0.5)]
    public void AMatrixGivesTheSameAnswerInEveryForm(int count, int columns, double density)
    {
        var random = new Random(1);
        double[][] rows = random.Table(count, columns, density);
        double[] y = Plain.Add(Times(rows, random.Uniform(columns, -3, 3)), 1, random.Uniform(count));
        LinearOperator[] forms = [new DenseMatrix(rows), Plain.Sparse(rows), new TableOperator(rows)];

        AssertAgree([.. forms.Select(form => new Penalised<Squared, L1>(form, y, new(), new(0.5)))]);
        AssertAgree([.. forms.Select(form => new Penalised<L1, Squared>(form, y, new(), new(0.5)))]);
    }

    [Theory]
    [InlineData(-1.0, 1.0)]
    [InlineData(1.0, -2.0, 1.0)]
    public void DifferencesGiveTheSameAnswerAsTheirMatrix(params double[] stencil)
    {
        const int Length = 90;
        var simulation = new Simulation(2);
        int order = stencil.Length - 1;
        double[] y = Fill(Length, i => Math.Abs((i % 40) - 20) + simulation.Normal());
        double[][] rows =
        [
            .. Enumerable.Range(0, Length - order)
                .Select(i => Fill(Length, j => j >= i && j <= i + order ? stencil[j - i] : 0)),
        ];
        LinearOperator[] forms = [new DenseMatrix(rows), Plain.Sparse(rows), new TableOperator(rows)];

        AssertAgree(
            [new Trend<Squared, L1>(y, order, new(), new(4)), .. forms.Select(form => new TrendByOperator(y, form))]);
    }

    [Fact]
    public void ThePreconditionerOfAnOperatorTooLargeToWriteOutServesTheStepsAndTheJudge()
    {
        // The two halves of y miss the truth by opposite amounts, so the truth is the least-squares fit.
        var simulation = new Simulation(3);
        RunningSums plain = new();
        PreconditionedSums helped = new();
        double[] truth = simulation.Normals(plain.Columns), noise = simulation.Normals(plain.Columns);
        double[] y = new double[plain.Rows];
        new RunningSums().Apply(truth, y);
        y = Plain.Add(y, 1, [.. noise, .. Plain.Scale(-1, noise)]);

        Assert.Equal(Plain.Dot(noise, noise), Minimum(new Squared()), 1e-7 * Plain.Dot(noise, noise));
        Assert.Equal(2 * noise.Sum(Math.Abs), Minimum(new L1()), 1e-4 * noise.Sum(Math.Abs));
        GapAtZero(plain);
        SolveResult result = GapAtZero(helped);

        Assert.Null(result.Rank);
        Assert.Equal(1, (result.Objective - result.OptimalityGap!.Value) / Plain.Dot(noise, noise), 1e-6);
        Assert.True(helped.Calls > 0);
        Assert.True(helped.Products < plain.Products / 10, $"{helped.Products} against {plain.Products}");

        // Without the preconditioner, 10,000 iterations are not enough.
        double Minimum<TLoss>(TLoss loss)
            where TLoss : struct, IPenalty<TLoss> => Converge(
                new ThroughOrigin<TLoss>(new PreconditionedSums(), y, loss),
                new double[plain.Columns],
                options: new() { MaxIterations = 500 }).Objective;

        SolveResult GapAtZero(RunningSums map) => new ThroughOrigin<Squared>(map, y, new())
            .Solve(new double[map.Columns], new() { MaxIterations = 0 }, TestContext.Current.CancellationToken);
    }

    private static void AssertAgree(Problem[] problems)
    {
        double[] first = new double[problems[0].Unknowns];
        double objective = Converge(problems[0], first).Objective;
        foreach (Problem problem in problems[1..])
        {
            double[] x = new double[first.Length];
            Assert.Equal(1, Converge(problem, x).Objective / objective, 2e-8);
            Expect.Close(first, x, 1e-3);
        }
    }

    /// <summary>The running sums of x, twice over. Written out, it would have 4.5 million entries.</summary>
    private class RunningSums() : LinearOperator(3000, 1500)
    {
        public int Products { get; private set; }

        public override void Apply(ReadOnlySpan<double> x, Span<double> result)
        {
            Products++;
            double sum = 0;
            for (int j = 0; j < x.Length; j++)
            {
                result[j] = result[x.Length + j] = sum += x[j];
            }
        }

        public override void ApplyTranspose(ReadOnlySpan<double> y, Span<double> result)
        {
            Products++;
            double sum = 0;
            for (int j = result.Length - 1; j >= 0; j--)
            {
                result[j] = sum += y[j] + y[result.Length + j];
            }
        }
    }

    /// <summary>Differences undo running sums.</summary>
    private sealed class PreconditionedSums : RunningSums, IPreconditioner
    {
        public int Calls { get; private set; }

        public void Precondition(Span<double> vector)
        {
            Calls++;
            for (int j = 0; j < vector.Length; j++)
            {
                vector[j] = (vector[j] - (j + 1 < vector.Length ? vector[j + 1] : 0)) / 2;
            }

            for (int j = vector.Length - 1; j > 0; j--)
            {
                vector[j] -= vector[j - 1];
            }
        }
    }
}

[DcProblem]
internal sealed partial class TrendByOperator
{
    [IdentityMap, Squared]
    private static double Fit(double x, double y) => x - y;

    [LinearMap, L1(Lambda = 4)]
    private static double Bend(double difference) => difference;
}
