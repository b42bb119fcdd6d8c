namespace DcDsl.Benchmarks;

/// <summary>A trial of the published experiment, with the numbers that the C program draws for it.</summary>
internal sealed class Trial
{
    public const int Rows = 200, Columns = 50, Outliers = 10;
    public const double Omega = 1000, Cap = 1000;

    private ulong _state;

    public Trial(int number)
    {
        _state = (7919 * (ulong)number) + 1;
        ColumnMajor = [.. Enumerable.Range(0, Rows * Columns).Select(_ => Normal())];
        Matrix = DenseMatrix.FromColumnMajor(Rows, Columns, ColumnMajor);
        for (int j = 0; j < Columns; j++)
        {
            (Truth[j], Start[j]) = (Uniform() < 0.5 ? 1 : -1, Normal());
        }

        Matrix.Apply(Truth, Measurements);
        for (int i = 0; i < Rows; i++)
        {
            Measurements[i] =
                i < Outliers ? Omega * Math.Tan(Math.PI / 2 * Uniform()) : Measurements[i] * Measurements[i];
        }
    }

    public double[] ColumnMajor { get; }

    public DenseMatrix Matrix { get; }

    public double[] Measurements { get; } = new double[Rows];

    public double[] Truth { get; } = new double[Columns];

    public double[] Start { get; } = new double[Columns];

    /// <summary>min ‖x ∓ x*‖/‖x*‖.</summary>
    public double Error(double[] x)
    {
        double sign = TensorPrimitives.Dot(x, Truth) < 0 ? -1 : 1;
        double error = Math.Sqrt(x.Zip(Truth, (a, b) => Math.Pow((sign * a) - b, 2)).Average());
        return double.IsNaN(error) ? double.PositiveInfinity : error;
    }

    // SplitMix64.
    private double Uniform()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB(((bits ^ (bits >> 31)) >> 11) + 0.5, -53);
    }

    private double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * Math.Cos(2 * Math.PI * Uniform());
}
