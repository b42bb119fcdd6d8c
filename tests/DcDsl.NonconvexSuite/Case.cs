using DcDsl.CurveSuite;

namespace DcDsl.NonconvexSuite;

internal readonly record struct Answer(double[] X, SolveResult Result)
{
    /// <summary>Solves or searches from a copy of a start, at default options.</summary>
    public static Answer Of(Problem problem, double[] start, bool searches)
    {
        double[] x = [.. start];
        return new(x, searches ? problem.Search(x) : problem.Solve(x));
    }
}

/// <summary>A planted problem, with its objective worked out by nothing of the library's.</summary>
internal abstract class Case(int seed, string[] penalties)
{
    public Draw Draw { get; } = new(seed);

    /// <summary>The seeds take the penalties in turn.</summary>
    public Flat Penalty { get; protected set; } = new(penalties[seed % penalties.Length], 0, 0);

    public double[] Planted { get; protected set; } = [];

    /// <summary>The objective that an answer has to reach.</summary>
    public virtual double Target => Objective(Planted);

    public abstract Answer Solve<TPenalty>(TPenalty penalty)
        where TPenalty : struct, IPenalty<TPenalty>;

    public double Objective(double[] x) => Loss(Residuals(x));

    /// <summary>The lowest objective of a step that moves no residual by more than a tenth of the cap.</summary>
    public double Descend(double[] x) =>
        new LocalDescent(Residuals, Loss, Array.ConvertAll(x, _ => 1.0))
        {
            Reach = Penalty.Cap / 10,
            HasKinks = Penalty.HasKink,
            Weightings = z => [Reweigh(z, 1e-2), Reweigh(z, 1e-6)],
        }.Lowest(x);

    public override string ToString() => $"{Penalty.Name}, {string.Join(", ", Draw.Traits)}";

    protected static double[] LeastSquares(double[][] rows, double[] y) =>
        LocalDescent.Solve([.. rows[0].Select((_, j) => Array.ConvertAll(rows, row => row[j]))], y);

    protected abstract double[] Residuals(double[] x);

    protected virtual double Loss(double[] z) => Penalty.Value(z);

    /// <summary>Adds noise to all the values and large errors to some, and suits the penalty to them.</summary>
    protected void Spoil(double[] values, double noise, int[] bad, Func<int, double> error)
    {
        for (int i = 0; i < values.Length; i++)
        {
            values[i] += noise * Draw.Normal();
        }

        Array.ForEach(bad, i => values[i] += error(i));
        Penalty = Penalty with { Cap = Draw.Between(3, 6) * noise, Trimmed = bad.Length + Draw.Whole(0, 2) };
        Draw.Traits.Add($"{bad.Length} bad of {values.Length}");
    }

    /// <summary>Each row's slope over its size, which is taken as no less than a share of the cap.</summary>
    private double[] Reweigh(double[] z, double share)
    {
        double step = share * Penalty.Cap, value = Loss(z);
        return [.. z.Select((entry, i) =>
        {
            double[] further = [.. z];
            further[i] += Math.CopySign(step, entry);
            return Math.Max(Loss(further) - value, 0) / step / Math.Max(Math.Abs(entry), step);
        })];
    }
}
