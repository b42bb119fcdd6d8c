using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DcDsl;

// What the models add to the runtime's checks.
internal static partial class Require
{
    /// <summary>Both sides are positive and their product, which is returned, fits an array.</summary>
    public static int Shape(
        int first,
        int second,
        [CallerArgumentExpression(nameof(first))] string firstName = "",
        [CallerArgumentExpression(nameof(second))] string secondName = "")
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(first, firstName);
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(second, secondName);
        return (long)first * second <= Array.MaxLength
            ? first * second
            : throw new ArgumentException(Text($"{first} × {second} entries do not fit an array."), firstName);
    }

    /// <summary>There is one value for each <paramref name="thing"/>.</summary>
    public static void Length(
        double[] values, int length, string thing, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        if (values.Length != length)
        {
            throw new ArgumentException(
                Text($"{name} has {values.Length} entries but needs {length}, one for each {thing}."), name);
        }
    }

    /// <summary>Every entry is finite.</summary>
    public static void Finite(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Vector(Given(values, name), values.Length, name);

    /// <summary>Both parts of every entry are finite.</summary>
    public static void Finite(ReadOnlySpan<Complex> values, string name)
    {
        bool isFinite = TensorPrimitives.IsFiniteAll(MemoryMarshal.Cast<Complex, double>(values));
        for (int i = 0; !isFinite && i < values.Length; i++)
        {
            if (!Complex.IsFinite(values[i]))
            {
                throw new ArgumentException(Text($"{name}[{i}] is {values[i]} but must be finite."), name);
            }
        }
    }

    /// <summary>Every entry is finite, or NaN for a missing one.</summary>
    public static void FiniteOrMissing(double[] values, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (Given(values, name).IndexOfAny(double.NegativeInfinity, double.PositiveInfinity) is int i and >= 0)
        {
            throw new ArgumentException(
                Text($"{name}[{i}] is {values[i]} but must be a finite number, or NaN if it is missing."), name);
        }
    }

    /// <summary>Every entry is finite and at least 0.</summary>
    public static void NonNegative(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Weights(Given(values, name), values.Length, name);

    /// <summary>The value is finite and at least 0.</summary>
    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        AtLeast(value, 0, name);
}
