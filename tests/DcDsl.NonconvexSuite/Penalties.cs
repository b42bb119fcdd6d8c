namespace DcDsl.NonconvexSuite;

/// <summary>A smooth loss of a user's own, which fades by 2c.</summary>
[DcPenalty]
internal readonly partial record struct Welsch(double C) : ISmoothPenalty<Welsch>
{
    public double Value(double z) => C * C / 2 * (1 - Math.Exp(-z * z / (C * C)));

    public double Derivative(double z) => z * Math.Exp(-z * z / (C * C));
}

/// <summary>A penalty of a user's own with a kink, whose slope falls in a line from 1 to 0 at the cap.</summary>
[DcPenalty]
internal readonly partial record struct Firm(double Cap) : IScalarPenalty<Firm>
{
    public double WeakConvexity => 1 / Cap;

    public double Value(double z) => Math.Abs(z) > Cap ? Cap / 2 : Math.Abs(z) - (z * z / (2 * Cap));

    public double Prox(double z, double smoothing) =>
        Math.Abs(z) > Cap ? z : (z - Math.Clamp(z, -smoothing, smoothing)) / (1 - (smoothing / Cap));
}

/// <summary>A nonconvex penalty by its name, and its textbook formula.</summary>
/// <param name="Name">One of <see cref="Losses"/>.</param>
/// <param name="Cap">About where it turns flat.</param>
/// <param name="Trimmed">How many rows it leaves out, if it ranks them.</param>
internal sealed record Flat(string Name, double Cap, int Trimmed)
{
    /// <summary>Those with a kink, which make rows 0.</summary>
    public static string[] Sparse { get; } = ["TrimmedL1", "CappedL1", "Mcp", "Scad", "L1-Largest", "L1-Huber", "Firm"];

    public static string[] Losses { get; } = [.. Sparse, "CappedSquared", "Tukey", "Cauchy", "Welsch"];

    public bool Ranks => Name is "TrimmedL1" or "L1-Largest";

    public bool HasKink => Sparse.Contains(Name);

    public double Value(double[] z)
    {
        double[] sizes = Array.ConvertAll(z, Math.Abs);
        if (!Ranks)
        {
            return sizes.Sum(Value);
        }

        Array.Sort(sizes);
        return sizes[..^Trimmed].Sum();
    }

    /// <summary>Solves a case under the library's form of it.</summary>
    public Answer Solve(Case made) => Name switch
    {
        "TrimmedL1" => made.Solve(new TrimmedL1(Trimmed)),
        "CappedL1" => made.Solve(new CappedL1(Cap)),
        "Mcp" => made.Solve(new Mcp(1, Cap)),
        "Scad" => made.Solve(new Scad(Cap / 3.7)),
        "L1-Largest" => made.Solve(new Difference<L1, LargestL1>(new(), new(Trimmed))),
        "L1-Huber" => made.Solve(new Difference<L1, Huber>(new(), new(Cap, 1 / Cap))),
        "Firm" => made.Solve(new Firm(Cap)),
        "CappedSquared" => made.Solve(new CappedSquared(Cap)),
        "Tukey" => made.Solve(new Tukey(Cap)),
        "Cauchy" => made.Solve(new Cauchy(Cap / 3)),
        _ => made.Solve(new Welsch(Cap / 2)),
    };

    private double Value(double size)
    {
        double near = Math.Min(size, Cap), lambda = Cap / 3.7;
        return Name switch
        {
            "CappedL1" => near,
            "Scad" => (lambda * near) - (Math.Pow(Math.Max(near - lambda, 0), 2) / 5.4),
            "CappedSquared" => near * near / 2,
            "Tukey" => Cap * Cap / 6 * (1 - Math.Pow(1 - (near * near / (Cap * Cap)), 3)),
            "Cauchy" => Cap * Cap / 18 * Math.Log(1 + (9 * size * size / (Cap * Cap))),
            "Welsch" => Cap * Cap / 8 * (1 - Math.Exp(-4 * size * size / (Cap * Cap))),
            _ => near - (near * near / (2 * Cap)),
        };
    }
}
