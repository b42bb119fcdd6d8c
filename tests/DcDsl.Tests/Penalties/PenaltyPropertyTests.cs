namespace DcDsl.Tests;

/// <summary>What must hold for every penalty.</summary>
[EveryWidth]
public class PenaltyPropertyTests
{
    private static readonly int[] Lengths = [1, 2, 3, 4, 5, 7, 8, 9, 15, 16, 17, 30];
    private static readonly double[] Smoothings = [1e-3, 0.5, 1];

    public static TheoryData<string> Names => PenaltyCases.Names;

    public static TheoryData<string> NamesWithProx => PenaltyCases.NamesWithProx;

    public static TheoryData<string> NamesWithKnownTails => PenaltyCases.NamesWithKnownTails;

    [Theory, MemberData(nameof(Names))]
    public void ValueAndEnvelopeFollowTheirDefinitions(string name)
    {
        var random = new Random(1);
        foreach (int n in Lengths)
        {
            foreach (double lambda in new[] { 0, 0.75, 1 })
            {
                PenaltyCase penalty = PenaltyCases.Make(name, n, lambda);
                Problem problem = penalty.On(MapCase.Bare(n));
                foreach (double[] z in Points(random, n))
                {
                    Expect.Close(penalty.Value(z), penalty.ValueOf(z), what: "ValueOf");
                    Compare(penalty, problem, z, null);
                }
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void RowWeightsApplyUntilTheyAreCleared(string name)
    {
        var random = new Random(2);
        foreach (int n in Lengths)
        {
            PenaltyCase penalty = PenaltyCases.Make(name, n);
            Problem problem = penalty.On(MapCase.Bare(n));
            double[] z = random.Uniform(n, -4, 4), weights = random.Weights(n);
            problem.Terms[0].SetRowWeights(weights);
            Compare(penalty, problem, z, weights);
            problem.Terms[0].ClearRowWeights();
            Compare(penalty, problem, z, null);
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void GradientAgreesWithFiniteDifferences(string name)
    {
        Problem problem = PenaltyCases.Make(name, 12).On(MapCase.Bare(12));
        double[] gradient = new double[12];
        foreach (double[] z in Points(new Random(3), 12))
        {
            problem.Gradient(z, 0.5, gradient);
            Expect.Close(Plain.Gradient(at => problem.Surrogate(at, 0.5), z), gradient, 1e-5);
        }
    }

    [Theory, MemberData(nameof(NamesWithProx))]
    public void ProxBeatsAGridOverThePlane(string name)
    {
        var random = new Random(4);
        PenaltyCase penalty = PenaltyCases.Make(name, 2);
        double[] axis = [.. Enumerable.Range(-40, 81).Select(i => i / 8.0)];
        (double A, double B, double Value)[] grid =
            [.. axis.SelectMany(a => axis.Select(b => (a, b, penalty.Value([a, b]))))];
        for (int trial = 0; trial < 12; trial++)
        {
            double mu = trial % 3 == 0 ? 1.9 : 0.5;
            double[] z = trial % 2 == 0 ? random.Halves(2) : random.Uniform(2, -4, 4);
            double least = grid.Min(p => p.Value + ((Math.Pow(p.A - z[0], 2) + Math.Pow(p.B - z[1], 2)) / (2 * mu)));

            Assert.InRange(Cost(penalty, z, mu, penalty.ProxOf(z, mu)), least - 0.2, least + 1e-12);
        }
    }

    [Theory, MemberData(nameof(NamesWithProx))]
    public void ProxBeatsItsNeighboursAndIsTheTermsProx(string name)
    {
        var random = new Random(5);
        foreach (int n in Lengths)
        {
            PenaltyCase penalty = PenaltyCases.Make(name, n, lambda: n == 9 ? 0 : 0.75);
            Term term = penalty.On(MapCase.Bare(n)).Terms[0];
            foreach (double[] z in Points(random, n))
            {
                double[] prox = new double[n];
                term.Prox(z, 0.5, prox);
                Expect.Close(penalty.ProxOf(z, 0.5), prox);
                double cost = Cost(penalty, z, 0.5, prox);
                for (int trial = 0; trial < 2 * n; trial++)
                {
                    double[] nudged = Plain.With(prox, trial / 2, prox[trial / 2] + (trial % 2 == 0 ? 1e-5 : -1e-5));
                    double[] shaken = Plain.Add(prox, Math.Pow(10, -(trial % 5)), random.Uniform(n));
                    Assert.True(cost <= Math.Min(Cost(penalty, z, 0.5, nudged), Cost(penalty, z, 0.5, shaken)) + 1e-12);
                }
            }
        }
    }

    /// <summary>Far out a slope no longer changes, so the definition is read where it keeps its digits.</summary>
    [Theory, MemberData(nameof(NamesWithKnownTails))]
    public void HugeValuesKeepEverySlope(string name)
    {
        const int Rows = 11;
        PenaltyCase penalty = PenaltyCases.Make(name, Rows);
        Problem problem = penalty.On(MapCase.Bare(Rows));
        double[] z = new Random(6).Uniform(Rows, -4, 4), gradient = new double[Rows];
        bool squaresInItsFormula = name == "Squared" || name.Contains("own smooth") || name.Contains("GroupNorm");
        foreach (double huge in new[] { 1e15, -1e15, 1e100, -1e150, squaresInItsFormula ? 1e20 : 1e300 })
        {
            foreach (int row in new[] { 0, Rows - 1 })
            {
                double[] far = Plain.With(z, row, huge);
                double[] slopes = penalty.Envelope(Plain.With(z, row, Math.CopySign(1e7, huge)), 0.5).Slopes;
                slopes[row] = name == "Squared" ? 0.75 * huge : slopes[row];

                double surrogate = problem.Gradient(far, 0.5, gradient), value = penalty.Value(far);

                Expect.Close(slopes, gradient, 1e-5, $"slopes at {huge}");
                double tolerance = 10 + (1e-14 * Math.Max(Math.Abs(huge), Math.Abs(value)));
                Assert.InRange(surrogate, value - tolerance, value + tolerance);
                Assert.InRange(problem.Objective(far), value - tolerance, value + tolerance);
            }
        }
    }

    [Theory, MemberData(nameof(Names))]
    public void ResidualThatOverflowsIsNeverHidden(string name)
    {
        foreach (int row in new[] { 0, 10 })
        {
            var map = new MapCase("identity", 11) { Data = Plain.With(new double[11], row, -double.MaxValue) };
            Problem problem = PenaltyCases.Make(name, 11).On(map);
            double[] x = Plain.With(map.Start, row, double.MaxValue);

            Assert.False(double.IsFinite(problem.Objective(x)));
            Assert.False(double.IsFinite(problem.Surrogate(x, 0.5)));
        }
    }

    private static double[][] Points(Random random, int n) =>
        [random.Uniform(n, -4, 4), random.Uniform(n, -0.3, 0.3), random.Halves(n), new double[n], Draw.Repeat(-2, n)];

    private static double Cost(PenaltyCase penalty, double[] z, double smoothing, double[] p) =>
        penalty.Value(p) + (Plain.Add(z, -1, p).Sum(move => move * move) / (2 * smoothing));

    private static void Compare(PenaltyCase penalty, Problem problem, double[] z, double[]? weights)
    {
        Expect.Close(penalty.Value(z, weights), problem.Objective(z), what: "objective");
        double[] gradient = new double[z.Length];
        foreach (double mu in Smoothings)
        {
            (double value, double[] slopes) = penalty.Envelope(z, mu, weights);
            Expect.Close(value, problem.Gradient(z, mu, gradient), what: $"envelope at μ = {mu}");
            Expect.Close(slopes, gradient, 1e-9, $"slopes at μ = {mu}");
        }
    }
}
