using System.Numerics.Tensors;

namespace DcDsl.Models;

/// <summary>One simulated phase retrieval task, drawn as in the published experiment.</summary>
public sealed class PhaseTrial
{
    private PhaseTrial(DenseMatrix matrix, double[] measurements, double[] truth, double[] start) =>
        (Matrix, Measurements, Truth, Start) = (matrix, measurements, truth, start);

    /// <summary>A, with standard normal entries.</summary>
    public DenseMatrix Matrix { get; }

    /// <summary>(Ax*)², with some entries replaced by Ω·tan(πu/2) for u uniform on (0, 1).</summary>
    public double[] Measurements { get; }

    /// <summary>x*, with entries ±1.</summary>
    public double[] Truth { get; }

    /// <summary>A standard normal start. Solve from a copy to use it again.</summary>
    public double[] Start { get; }

    /// <summary>Draws a trial. The same arguments give the same trial, and Ω changes only the outliers' size.</summary>
    /// <param name="seed">The seed of the whole experiment.</param>
    /// <param name="trial">The number of the trial within it.</param>
    /// <param name="omega">Ω, the median outlier.</param>
    /// <param name="rows">How many measurements there are.</param>
    /// <param name="columns">How many unknowns there are.</param>
    /// <param name="outliers">How many measurements are replaced.</param>
    public static PhaseTrial Generate(
        int seed, int trial, double omega, int rows = 200, int columns = 50, int outliers = 10)
    {
        int entries = Require.Shape(rows, columns);
        Require.NonNegative(omega);
        ArgumentOutOfRangeException.ThrowIfNegative(outliers);
        ArgumentOutOfRangeException.ThrowIfGreaterThan(outliers, rows);

        Random random = Sampling.Stream(seed, trial);
        var matrix = new DenseMatrix(rows, columns, random.Normals(entries));
        double[] truth = random.GetItems([-1.0, 1.0], columns);
        double[] measurements = new double[rows];
        matrix.Apply(truth, measurements);
        TensorPrimitives.Multiply(measurements, measurements, measurements);
        foreach (int row in random.Permutation(rows).AsSpan(0, outliers))
        {
            measurements[row] = omega * Math.Tan(Math.PI / 2 * random.NextDouble());
        }

        return new PhaseTrial(matrix, measurements, truth, random.Normals(columns));
    }

    /// <summary>The relative error up to sign, min ‖x ∓ x*‖/‖x*‖.</summary>
    public double Error(double[] x)
    {
        Require.Length(x, Truth.Length, "unknown");
        double[] signed = new double[x.Length];
        TensorPrimitives.Multiply(x, TensorPrimitives.Dot(x, Truth) < 0 ? -1.0 : 1.0, signed);
        return TensorPrimitives.Distance<double>(signed, Truth) / TensorPrimitives.Norm<double>(Truth);
    }
}
