namespace DcDsl.Differential.Judging;

/// <summary>A sum of products that keeps its rounding errors, and so has about 32 digits.</summary>
internal readonly record struct DoubleDouble(double High, double Low = 0)
{
    public double Value => High + Low;

    public DoubleDouble PlusProduct(double a, double b)
    {
        double product = a * b, sum = High + product, taken = sum - High;
        double sumError = High - (sum - taken) + (product - taken);
        return new(sum, Low + sumError + Math.FusedMultiplyAdd(a, b, -product));
    }
}
