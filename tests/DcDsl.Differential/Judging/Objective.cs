using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Judging;

/// <summary>
/// The objective, straight from the definitions. Residuals cancel, so they are summed in double-double. What follows
/// adds only numbers of one sign, and loses nothing in doubles.
/// </summary>
internal static class Objective
{
    /// <summary>Four units in the last place: for the data, the point, the products and their sum.</summary>
    private const double Blur = 4 * 2.220446049250313e-16;

    public static double At(Part[] parts, double[] x) => parts.Sum(part => Value(part, Residuals(part, x)));

    /// <summary>
    /// How far the objective rises if each residual moves the wrong way by its rounding. To first order this is the
    /// sum of |slope|·blur; it also covers an exact fit, where a smooth loss has no slope.
    /// </summary>
    public static double Rounding(Part[] parts, double[] x) => parts.Sum(part =>
    {
        double[] z = part.Cost.Kind switch
        {
            Kind.Logistic => Residuals(part, x),

            // Another minimiser can have a row at the kink that this one has clear of it.
            Kind.Hinge => new double[part.Matrix.Rows],
            _ => [.. Residuals(part, x).Select(Math.Abs)],
        };
        return Value(part, [.. z.Select((value, i) => value + (Blur * Magnitude(part, i, x)))]) - Value(part, z);
    });

    private static double Magnitude(Part part, int row, double[] x) =>
        Math.Abs(part.Offsets[row]) + part.Matrix.Row(row).Sum(entry => Math.Abs(entry.Value * x[entry.Column]));

    private static double[] Residuals(Part part, double[] x) =>
        [.. part.Offsets.Select((offset, i) => DoubleDouble.Residual(part.Matrix, i, x, offset))];

    private static double Value(Part part, double[] z)
    {
        Cost cost = part.Cost;
        IEnumerable<double> sizes = z.Zip(part.Weights, (value, weight) => Math.Abs(weight * value));
        return cost.Lambda * cost.Kind switch
        {
            Kind.LargestL1 or Kind.SortedL1 => sizes.OrderDescending().Zip(cost.Ranks, (size, w) => w * size).Sum(),
            Kind.GroupNorm => sizes.Index()
                .GroupBy(row => cost.Strided ? row.Index % (z.Length / cost.Size) : row.Index / cost.Size)
                .Sum(group => Math.Sqrt(group.Sum(row => row.Item * row.Item))),
            _ => z.Zip(part.Weights, (value, weight) => weight * OfRow(cost, value)).Sum(),
        };
    }

    public static double OfRow(Cost cost, double z) => cost.Kind switch
    {
        Kind.L1 => Math.Abs(z),
        Kind.Hinge => Math.Max(z, 0),
        Kind.Logistic => Math.Max(z, 0) + LogOnePlus(Math.Exp(-Math.Abs(z))),
        Kind.Huber when Math.Abs(z) > cost.Delta => cost.Delta * (Math.Abs(z) - (cost.Delta / 2)),
        _ => z * z / 2,
    };

    /// <summary>log(1 + t), with the rounding of 1 + t divided out again.</summary>
    private static double LogOnePlus(double t) => 1 + t == 1 ? t : Math.Log(1 + t) * t / (1 + t - 1);
}
