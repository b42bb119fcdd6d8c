using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Judging;

/// <summary>A sum of products that keeps its rounding errors, and so has about 32 digits.</summary>
internal readonly record struct DoubleDouble(double High, double Low = 0)
{
    public double Value => High + Low;

    /// <summary>One row of matrix·x, less an offset.</summary>
    public static double Residual(RowMatrix matrix, int row, double[] x, double offset) => matrix.Row(row)
        .Aggregate(new DoubleDouble(-offset), (sum, entry) => sum.PlusProduct(entry.Value, x[entry.Column])).Value;

    public DoubleDouble PlusProduct(double a, double b)
    {
        double product = a * b, sum = High + product, taken = sum - High;
        double sumError = High - (sum - taken) + (product - taken);
        return new(sum, Low + sumError + Math.FusedMultiplyAdd(a, b, -product));
    }
}
