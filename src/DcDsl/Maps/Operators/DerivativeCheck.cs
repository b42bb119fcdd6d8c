using System.Numerics.Tensors;
using DcDsl.Algebra;

namespace DcDsl;

/// <summary>Tells whether a hand-written transpose or Jacobian product is right.</summary>
public sealed record DerivativeCheck
{
    private const int Directions = 3;
    private const int MostEntries = 64;

    // Products agree to rounding. A central difference with a step of this share agrees to about the same share.
    private const double ProductAccuracy = 1e-9;
    private const double DifferenceShare = 1e-5;

    private DerivativeCheck(double relativeError, bool passed, string message) =>
        (RelativeError, Passed, Message) = (relativeError, passed, message);

    /// <summary>The worst disagreement found; near 0 when the code is right.</summary>
    public double RelativeError { get; }

    /// <summary>Whether that is small enough to be rounding.</summary>
    public bool Passed { get; }

    /// <summary>The verdict in words, with the worst entry.</summary>
    public string Message { get; }

    /// <summary>Checks that Apply is linear and that ApplyTranspose is its adjoint.</summary>
    public static DerivativeCheck Of(LinearOperator map, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(map);
        var random = new SplitMix(seed, 0);
        double[] y = Normal(map.Rows, ref random), product = Unwritten(map.Columns);
        map.ApplyTranspose(y, product);
        double[] steps = [.. product.Select(_ => 1.0)];
        return Compare("ApplyTranspose", "Apply", product, steps, ProductAccuracy, ref random, direction =>
        {
            double[] image = Unwritten(map.Rows);
            map.Apply(direction, image);
            return (TensorPrimitives.Dot<double>(y, image), TensorPrimitives.Norm<double>(image));
        });
    }

    /// <summary>Checks JacobianTransposeProduct at x against central differences of Evaluate.</summary>
    public static DerivativeCheck Of(SmoothMap map, double[] x, int seed = 0)
    {
        ArgumentNullException.ThrowIfNull(map);
        ArgumentNullException.ThrowIfNull(x);
        Require.Vector(x, map.Columns);
        var random = new SplitMix(seed, 0);
        double[] weights = Normal(map.Rows, ref random), product = Unwritten(map.Columns);
        map.JacobianTransposeProduct(x, weights, product);
        double[] steps = [.. x.Select(value => DifferenceShare * (value == 0 ? 1 : Math.Abs(value)))];
        return Compare("JacobianTransposeProduct", "Evaluate", product, steps, DifferenceShare, ref random, direction =>
        {
            double[] ahead = Unwritten(map.Rows), behind = Unwritten(map.Rows);
            map.Evaluate([.. x.Zip(direction, (a, b) => a + b)], ahead);
            map.Evaluate([.. x.Zip(direction, (a, b) => a - b)], behind);
            double rounding = ProductAccuracy * TensorPrimitives.Norm<double>(ahead);
            TensorPrimitives.Subtract<double>(ahead, behind, ahead);
            return (TensorPrimitives.Dot<double>(weights, ahead) / 2, TensorPrimitives.Norm<double>(ahead) + rounding);
        });
    }

    // Single entries locate a fault; random directions cover the entries that are not tried singly.
    private static DerivativeCheck Compare(
        string method,
        string reference,
        double[] product,
        double[] steps,
        double tolerance,
        ref SplitMix random,
        Func<double[], (double Change, double Scale)> measure)
    {
        int entries = Math.Min(product.Length, MostEntries);
        double worst = 0;
        for (int trial = 0; trial < entries + Directions; trial++)
        {
            int entry = (int)((long)trial * (product.Length - 1) / Math.Max(1, entries - 1));
            double[] direction = trial < entries ? new double[product.Length] : Normal(product.Length, ref random);
            if (trial < entries)
            {
                direction[entry] = 1;
            }

            TensorPrimitives.Multiply<double>(direction, steps, direction);
            (double expected, double scale) = measure(direction);
            double actual = trial < entries
                ? product[entry] * steps[entry]
                : TensorPrimitives.Dot<double>(product, direction);
            double error = actual == expected ? 0 : Math.Abs(actual - expected) / (scale + Math.Abs(actual));
            if (!(error <= tolerance))
            {
                string where = trial < entries
                    ? Require.Text(
                        $"entry {entry} is {product[entry]:G6}, where {expected / steps[entry]:G6} is expected")
                    : Require.Text($"along a random direction it gives {actual:G6}, where {expected:G6} is expected");
                return new(error, false, $"{method} disagrees with {reference}: {where}.");
            }

            worst = Math.Max(worst, error);
        }

        return new(worst, true, $"{method} agrees with {reference}.");
    }

    // NaN shows up a method that adds to its result, or leaves part of it unwritten.
    private static double[] Unwritten(int length) => [.. Enumerable.Repeat(double.NaN, length)];

    private static double[] Normal(int length, ref SplitMix random)
    {
        double[] values = new double[length];
        foreach (ref double value in values.AsSpan())
        {
            value = random.Normal();
        }

        return values;
    }
}
