using DcDsl.Differential.Cases;
using DcDsl.Differential.Judging;

namespace DcDsl.Differential.Planted;

internal enum Goal { Linear, Quadratic, Absolute, Distance, Fit }

/// <summary>
/// A convex problem that is built around its answer, so that the KKT conditions hold there and no oracle is needed.
/// Its objective is the fit, and Prices·x or, under <see cref="Goal.Distance"/>, ½‖x + Prices‖².
/// </summary>
/// <param name="Description">What kind of problem it is.</param>
/// <param name="Goal">The form of its objective.</param>
/// <param name="Fit">The loss and its rows.</param>
/// <param name="Answer">A minimiser.</param>
/// <param name="Residuals">Those of the fit there, without their rounding.</param>
/// <param name="Slopes">The subgradients of the loss there.</param>
internal sealed record Plant(
    string Description, Goal Goal, Part Fit, double[] Answer, double[] Residuals, double[] Slopes)
{
    /// <summary>A few roundings of the data, the point, the products and their sum.</summary>
    private const double Blur = 16 * 2.220446049250313e-16;

    public double[] Prices { get; init; } = new double[Answer.Length];

    /// <summary>The objective's subgradient at the answer, which the multipliers balance.</summary>
    public double[] Gradient { get; init; } = new double[Answer.Length];

    /// <summary>Its limits are the equations, and then the ceilings.</summary>
    public Region? Region { get; init; }

    public Storage Storage { get; init; } = Storage.Sparse;

    /// <summary>The row that dwarfs the others, or −1.</summary>
    public int WildRow { get; init; } = -1;

    /// <summary>Whether doubles can hold the answer. If not, any status will do that is true.</summary>
    public bool IsWellPosed { get; init; } = true;

    /// <summary>The size of the objective's parts at the answer, without a wild row's.</summary>
    public double Scale =>
        Residuals.Select((z, i) => i == WildRow ? 0 : Fit.Weights[i] * Objective.OfRow(Fit.Cost, z)).Sum()
        + Prices.Zip(Answer, (q, x) => Goal == Goal.Distance ? (x + q) * (x + q) / 2 : Math.Abs(q * x)).Sum();

    /// <summary>
    /// F(x) − F(Answer), as the tangent's rise and each row's height above its tangent. Nothing large cancels in that,
    /// and rounding excuses each row for itself alone.
    /// </summary>
    public double Excess(double[] x)
    {
        double[] move = [.. x.Zip(Answer, (to, from) => to - from)];
        return move.Select((d, j) => d * (Gradient[j] + (Goal == Goal.Distance ? d / 2 : 0))).Sum()
            + Residuals.Select((_, i) => Fit.Weights[i] * Height(i, move)).Sum();
    }

    /// <summary>Least squares with the same answer: the prices become a row whose residual there is 1.</summary>
    public Plant WithoutPrices()
    {
        IEnumerable<IEnumerable<(int, double)>> rows = Residuals.Select((_, i) => Fit.Matrix.Row(i));
        var matrix = RowMatrix.From(Answer.Length, rows.Append(Prices.Index()));
        double target = DoubleDouble.Residual(matrix, Residuals.Length, Answer, 1);
        return this with
        {
            Description = $"{Description}, no prices",
            Goal = Goal.Fit,
            Fit = new(Fit.Cost, matrix, [.. Fit.Offsets, target], [.. Fit.Weights, 1]),
            Residuals = [.. Residuals, 1],
            Slopes = [.. Slopes, 1],
            Prices = new double[Answer.Length],
        };
    }

    /// <summary>What rounding of a row's terms at the answer can move it by.</summary>
    public double Noise(int row) => Blur * Fit.Matrix.Row(row).Sum(at => Math.Abs(at.Value * Answer[at.Column]));

    private double Height(int row, double[] move)
    {
        double shift = DoubleDouble.Residual(Fit.Matrix, row, move, 0), z = Residuals[row];
        shift -= Math.Clamp(shift, -Noise(row), Noise(row));
        bool staysOnTail = Fit.Cost.Kind != Kind.Squared && Math.Abs(z) - Math.Abs(shift) > Fit.Cost.Delta;
        return staysOnTail
            ? 0
            : Objective.OfRow(Fit.Cost, z + shift) - Objective.OfRow(Fit.Cost, z) - (Slopes[row] * shift);
    }
}
