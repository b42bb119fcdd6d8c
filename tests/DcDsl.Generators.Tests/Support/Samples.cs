namespace DcDsl.Generators.Tests.Support;

/// <summary>Users' code that several tests share.</summary>
internal static class Samples
{
    public const string SingleTerm = """
        [DcProblem, IntensityMap, TrimmedL1(K = 10), PowerSchedule(Alpha = 3), Backtracking(Shrink = 0.5)]
        public partial class Recovery;

        """;

    public const string SeveralTerms = """
        [DcProblem]
        public partial class RobustSparse<TLoss>
        {
            [LinearMap(Intercept = true, Weight = 0.5), Penalty(nameof(TLoss))]
            static double Fit(double ax, double y) => Math.Tanh(ax) - y;

            [DifferenceMap(Order = 2), L1, SortedL1(Weights = [1, 0.5], Subtract = true)]
            static double Bends(double d) => d;
        }

        """;

    public const string Blocks = """
        record struct Point(double X, double Y);

        [DcProblem]
        partial class Survey
        {
            [BlockMap, CappedSquared(Beta = 3)]
            static (double, double) Leg(Point from, Point to, double dx, double w) =>
                (to.X - from.X - dx, w * (to.Y - from.Y));
        }
        """;

    public const string Curve = """
        [DcProblem]
        public partial class Decay
        {
            [CurveMap(Parameters = 2), Penalty<Huber>(1.5)]
            static double Fit(ReadOnlySpan<double> p, double t, double y) => p[0] * Math.Exp(-p[1] * t) - y;
        }

        """;

    public const string Penalty = """
        [DcPenalty]
        public readonly partial record struct Pinball(double Level) : IScalarPenalty<Pinball>
        {
            public double WeakConvexity => 0;

            public double Value(double z) => z > 0 ? Level * z : (Level - 1) * z;

            public double Prox(double z, double smoothing)
            {
                double upper = smoothing * Level;
                if (z > upper) return z - upper;
                return Math.Min(z - smoothing * (Level - 1), 0);
            }
        }

        """;

    public const string Constructs = """
        record struct Q(double A, double B) { public double At(int n) => A * n; }
        [DcProblem] partial class P
        {
            static readonly double[] C = [1, 2];

            [CurveMap, L1] static double F(Q q, int n, [Scalar] bool on = true)
            {
                var (a, b) = q with { A = new Q(C[n], C[^1]).At(n % 2) };
                foreach (var c in C[1..]) switch (n) { case 1 when on: a += c; break; default: continue; }
                return (n, q) switch { (> 0, { B: var v }) => a * v, _ => b };
            }
        }

        """;

    public const string Everything = SingleTerm + SeveralTerms + Curve + Penalty;
}
