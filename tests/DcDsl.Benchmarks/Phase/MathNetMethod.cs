using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.Optimization;

namespace DcDsl.Benchmarks;

/// <summary>
/// Math.NET's L-BFGS on our own generated surrogate, with the smoothing cut tenfold from stage to stage.
/// </summary>
internal static class MathNetMethod
{
    private const int Memory = 6, StageIterations = 60;

    public static void Descend(Problem problem, double[] x, double scale, double tolerance)
    {
        for (double smoothing = scale; smoothing > tolerance * scale; smoothing /= 10)
        {
            // Scaled so that a gradient step of 1 is about right.
            Stage(problem, x, smoothing, factor: smoothing / (8 * Trial.Rows * scale));
        }
    }

    private static void Stage(Problem problem, double[] x, double smoothing, double factor)
    {
        double[] first = new double[x.Length];
        double least = problem.Gradient(x, smoothing, first), offset = least;
        TensorPrimitives.Multiply(first, factor, first);
        IObjectiveFunction surrogate = ObjectiveFunction.Gradient(point =>
        {
            double[] at = point.AsArray(), gradient = new double[x.Length];
            double value = problem.Gradient(at, smoothing, gradient);
            if (value < least)
            {
                least = value;
                at.CopyTo(x, 0);
            }

            TensorPrimitives.Multiply(gradient, factor, gradient);
            return (factor * (value - offset), Vector<double>.Build.Dense(gradient));
        });

        // Math.NET's first trial step is 100 times the parameter tolerance over the squared gradient.
        LimitedMemoryBfgsMinimizer minimizer = new(
            gradientTolerance: 1e-2 * Math.Abs(TensorPrimitives.MaxMagnitude<double>(first)),
            parameterTolerance: 1e-2 * TensorPrimitives.SumOfSquares<double>(first),
            functionProgressTolerance: 0,
            Memory,
            StageIterations);
        try
        {
            minimizer.FindMinimum(surrogate, Vector<double>.Build.DenseOfArray(x));
        }
        catch (Exception stop) when (stop is OptimizationException or ArgumentException)
        {
            // It throws at its iteration limit and when a line search fails. The best point is already in x.
        }
    }
}
