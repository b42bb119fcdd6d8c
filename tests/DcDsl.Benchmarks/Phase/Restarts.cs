using MathNet.Numerics.Statistics;

namespace DcDsl.Benchmarks;

/// <summary>
/// Gives another method the kind of starts that <c>Search</c> has: spectral, then random until one fits.
/// </summary>
internal static class Restarts
{
    private const int MostStarts = 30, PowerSteps = 30;

    // The median of a squared standard normal.
    private const double ChiSquaredMedian = 0.4549;

    /// <summary>Searches with a method that is given a point to improve and the median measurement.</summary>
    public static double[] Search(Trial trial, Action<double[], double> descend)
    {
        double median = trial.Measurements.Median(), squaredNorm = median / ChiSquaredMedian;
        double least = double.PositiveInfinity;
        double[] best = trial.Start, residuals = new double[Trial.Rows];
        Random? random = null;
        for (int start = 0; start < MostStarts && least > 1e-2 * median; start++)
        {
            double[] x = start == 0 ? Spectral(trial, squaredNorm) : (random ??= new(1)).Normals(Trial.Columns);
            TensorPrimitives.Multiply(x, Math.Sqrt(squaredNorm) / TensorPrimitives.Norm<double>(x), x);
            descend(x, median);
            trial.Matrix.Apply(x, residuals);
            for (int i = 0; i < residuals.Length; i++)
            {
                residuals[i] = Math.Abs((residuals[i] * residuals[i]) - trial.Measurements[i]);
            }

            double misfit = ArrayStatistics.QuantileInplace(residuals, 0.6);
            (least, best) = misfit < least ? (misfit, x) : (least, best);
        }

        return best;
    }

    /// <summary>The leading eigenvector of Aᵀ diag(T) A, with T a bounded function of the measurements.</summary>
    private static double[] Spectral(Trial trial, double squaredNorm)
    {
        double offset = Math.Sqrt(2.0 * Trial.Rows / Trial.Columns) - 1;
        double[] weights = Array.ConvertAll(trial.Measurements, b =>
            b > 9 * squaredNorm ? 0 : Math.Max((b - squaredNorm) / (b + (offset * squaredNorm)), -1));
        double[] x = [.. trial.Start], rows = new double[Trial.Rows], product = new double[Trial.Columns];
        for (int step = 0; step < PowerSteps; step++)
        {
            trial.Matrix.Apply(x, rows);
            TensorPrimitives.Multiply(rows, weights, rows);
            trial.Matrix.ApplyTranspose(rows, product);
            TensorPrimitives.MultiplyAdd(product, 2.0 / Trial.Rows, x, x);
        }

        return x;
    }
}
