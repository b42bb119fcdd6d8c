namespace DcDsl.Benchmarks;

/// <summary>½‖x − y‖² + λ·Σ‖∇x‖ and a lower bound on it, worked out without the library.</summary>
internal sealed class TotalVariation(double[] image, int width, double lambda)
{
    public double Value(double[] x) => Enumerable.Range(0, x.Length).Sum(i =>
    {
        (double across, double down) = Differences(x, i, i % width);
        return (Math.Pow(x[i] - image[i], 2) / 2) + (lambda * double.Hypot(across, down));
    });

    /// <summary>½‖y‖² − ½‖y − Dᵀp‖² at a feasible p, found by accelerated projected gradient steps.</summary>
    public double LowerBound(int steps)
    {
        var dual = new (double Across, double Down)[image.Length];
        var ahead = new (double Across, double Down)[image.Length];
        double[] x = new double[image.Length];
        for (int step = 0; step < steps; step++)
        {
            Recover(ahead, x);
            double momentum = step / (step + 3.0);
            for (int i = 0, column = 0; i < x.Length; i++, column = column + 1 == width ? 0 : column + 1)
            {
                (double across, double down) = Differences(x, i, column);
                (across, down) = (ahead[i].Across + (across / 8), ahead[i].Down + (down / 8));
                double shrink = lambda / double.MaxNative(lambda, Math.Sqrt((across * across) + (down * down)));
                (across, down) = (shrink * across, shrink * down);
                ahead[i] = (across + (momentum * (across - dual[i].Across)), down + (momentum * (down - dual[i].Down)));
                dual[i] = (across, down);
            }
        }

        Recover(dual, x);
        return (TensorPrimitives.SumOfSquares<double>(image) - TensorPrimitives.SumOfSquares<double>(x)) / 2;
    }

    private (double Across, double Down) Differences(double[] x, int i, int column) =>
        (column + 1 < width ? x[i + 1] - x[i] : 0, i + width < x.Length ? x[i + width] - x[i] : 0);

    // x = y − Dᵀp. The entries of p past an edge stay 0.
    private void Recover((double Across, double Down)[] p, double[] x)
    {
        for (int i = 0; i < x.Length; i++)
        {
            x[i] = image[i] + p[i].Across + p[i].Down
                - (i > 0 ? p[i - 1].Across : 0) - (i >= width ? p[i - width].Down : 0);
        }
    }
}
