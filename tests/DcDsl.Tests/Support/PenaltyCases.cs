namespace DcDsl.Tests.Support;

/// <summary>Every penalty, for any number of rows n and any λ. None has a smoothed part with an η above a half.</summary>
internal static class PenaltyCases
{
    private static readonly Dictionary<string, Func<int, double, PenaltyCase>> Makers = new()
    {
        ["L1"] = (_, l) => Case(new L1(l), Textbook.L1(l)),
        ["Mcp"] = (_, l) => Case(new Mcp(l, 2), Textbook.Mcp(l, 2)),
        ["Scad"] = (_, l) => Case(new Scad(l, 3), Textbook.Scad(l, 3)),
        ["Hinge"] = (_, l) => Case(new Hinge(l), Textbook.Hinge(0, l)),
        ["CappedL1"] = (_, l) => Case(new CappedL1(1.5, l), Textbook.L1(l), Textbook.Excess(1.5, l)),
        ["CappedHinge"] = (_, l) => Case(new CappedHinge(1.5, l), Textbook.Hinge(0, l), Textbook.Hinge(1.5, l)),
        ["TrimmedL1"] = (n, l) => Trimmed(n / 3, l),
        ["TrimmedL1, K = 0"] = (_, l) => Trimmed(0, l),
        ["TrimmedL1, K = n - 1"] = (n, l) => Trimmed(n - 1, l),
        ["LargestL1"] = (n, l) => Largest((n + 2) / 3, l),
        ["LargestL1, K = 0"] = (_, l) => Largest(0, l),
        ["LargestL1, K = n"] = Largest,
        ["SortedL1"] = (n, l) => Case(new SortedL1(Steps(n), l), Textbook.Sorted(Steps(n), l)),
        ["GroupNorm"] = (n, l) => Case(new GroupNorm(Divisor(n), l), Textbook.Groups(i => i / Divisor(n), l)),
        ["GroupNorm, strided"] = (n, l) =>
            Case(new GroupNorm(Divisor(n), l, strided: true), Textbook.Groups(i => i % (n / Divisor(n)), l)),
        ["GroupNorm, uneven"] = (n, l) => Case(
            new GroupNorm([.. Enumerable.Range(0, n).CountBy(Uneven).Select(group => group.Value)], l),
            Textbook.Groups(Uneven, l)),
        ["Squared"] = (_, l) => Case(new Squared(l), Textbook.Squared(l)),
        ["Huber"] = (_, l) => Case(new Huber(1.5, l), Textbook.Huber(1.5, l)),
        ["Logistic"] = (_, l) => Case(
            new Logistic(l),
            Textbook.Smooth(z => l * (z > 40 ? z : Math.Log(1 + Math.Exp(z))), z => l / (1 + Math.Exp(-z)))),
        ["Poisson"] = (_, l) => Case(
            new Poisson(l), Textbook.Smooth(z => l * (Math.Exp(z) - 1 - z), z => l * (Math.Exp(z) - 1))),
        ["Quantile"] = (_, l) => Case(
            new Quantile(0.8, l),
            Textbook.Scalar(z => l * (z < 0 ? 0.8 * -z : (0.8 - 1) * -z), z => l * (z < 0 ? -0.8 : 0.2))),
        ["ElasticNet"] = (_, l) => Case(new ElasticNet(l, 0.7), Textbook.ElasticNet(l, 0.7)),
        ["CappedSquared"] = (_, l) =>
            Case(new CappedSquared(1.5, l), Textbook.Huber(1.5, l), Textbook.Excess(1.5, 1.5 * l)),
        ["Cauchy"] = (_, l) => Case(new Cauchy(1.5, l), Textbook.Cauchy(1.5, l)),
        ["Tukey"] = (_, l) => Case(new Tukey(2.5, l), Textbook.Tukey(2.5, l)),
        ["Sum"] = (_, l) => Case(new Sum(l), Textbook.Smooth(z => l * z, _ => l)),
        ["own, lifted"] = (_, l) => Case(new Pinball(0.25 * l, l), TextbookPinball(l)),
        ["own, unlifted"] = (_, l) => Case(new UnliftedPinball(0.25 * l, l), TextbookPinball(l)),
        ["own smooth, lifted"] = (_, l) => Case(new PseudoHuber(l), TextbookPseudoHuber(l)),
        ["own smooth, unlifted"] = (_, l) => Case(new UnliftedPseudoHuber(l), TextbookPseudoHuber(l)),
        ["L1 - SortedL1"] = (n, l) =>
            Case(Minus(new L1(l), new SortedL1(Steps(n), l)), Textbook.L1(l), Textbook.Sorted(Steps(n), l)),
        ["L1 - LargestL1"] = (n, l) =>
            Case(Minus(new L1(l), new LargestL1(n / 3, l)), Textbook.L1(l), Textbook.Largest(n / 3, l)),
        ["L1 - GroupNorm"] = (n, l) =>
            Case(Minus(new L1(l), new GroupNorm(n, l)), Textbook.L1(l), Textbook.Groups(_ => 0, l)),
        ["L1 - Huber"] = (_, l) => Case(Minus(new L1(l), new Huber(1, l)), Textbook.L1(l), Textbook.Huber(1, l)),
        ["Huber - Mcp"] = (_, l) =>
            Case(Minus(new Huber(2, l), new Mcp(l, 2)), Textbook.Huber(2, l), Textbook.Mcp(l, 2)),
        ["CappedL1 - Hinge - Scad"] = (_, l) => Case(
            Minus(Minus(new CappedL1(1.5, l), new Hinge(l / 4)), new Scad(l / 2, 3)),
            Textbook.L1(l),
            Textbook.Excess(1.5, l),
            Textbook.Hinge(0, l / 4),
            Textbook.Scad(l / 2, 3)),
        ["TrimmedL1 - LargestL1"] = (n, l) => Case(
            Minus(new TrimmedL1(n / 3, l), new LargestL1(1, l / 2)),
            Textbook.L1(l),
            Textbook.Largest(n / 3, l),
            Textbook.Largest(1, l / 2)),
    };

    public static TheoryData<string> Names => [.. Makers.Keys];

    public static TheoryData<string> NamesWithProx => [.. Makers.Keys.Where(name => Make(name, 1).HasProx)];

    /// <summary>All but those whose slopes go on growing, other than as a square's do.</summary>
    public static TheoryData<string> NamesWithKnownTails => [.. Makers.Keys.Except(["Poisson", "ElasticNet"])];

    public static PenaltyCase Make(string name, int rows, double lambda = 0.75) => Makers[name](rows, lambda);

    private static PenaltyCase<T> Case<T>(T penalty, params Textbook[] parts)
        where T : struct, IPenalty<T> => new(penalty, parts);

    private static Difference<TF, TG> Minus<TF, TG>(TF f, TG g)
        where TF : struct, IPenalty<TF>
        where TG : struct, IPenalty<TG> => new(f, g);

    private static PenaltyCase<TrimmedL1> Trimmed(int k, double lambda) =>
        Case(new TrimmedL1(k, lambda), Textbook.L1(lambda), Textbook.Largest(k, lambda));

    private static PenaltyCase<LargestL1> Largest(int k, double lambda) =>
        Case(new LargestL1(k, lambda), Textbook.Largest(k, lambda));

    private static Textbook TextbookPinball(double lambda) =>
        Textbook.Scalar(z => lambda * Math.Max(z, -z / 4), z => z > 0 ? lambda : -lambda / 4);

    private static Textbook TextbookPseudoHuber(double lambda) =>
        Textbook.Smooth(z => lambda * (double.Hypot(1, z) - 1), z => lambda * z / double.Hypot(1, z));

    /// <summary>Falling weights, equal in pairs, for half of the rows.</summary>
    private static double[] Steps(int n) => [.. Enumerable.Range(0, (n + 1) / 2).Select(i => 1.0 / (1 + (i / 2)))];

    private static int Divisor(int rows) => Array.Find([3, 2, 5, rows], size => rows % size == 0);

    private static int Uneven(int row) => (int)Math.Sqrt(row);
}
