using System.Numerics;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using static System.FormattableString;

namespace DcDsl.Models;

/// <summary>Checks of arguments, each naming the argument and the entry at fault.</summary>
internal static class Require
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
            : throw new ArgumentException(Invariant($"{first} × {second} entries do not fit an array."), firstName);
    }

    /// <summary>There is one value for each <paramref name="thing"/>.</summary>
    public static void Length(
        double[] values, int length, string thing, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        ArgumentNullException.ThrowIfNull(values, name);
        if (values.Length != length)
        {
            throw new ArgumentException(
                Invariant($"{name} has {values.Length} entries but needs {length}, one for each {thing}."), name);
        }
    }

    /// <summary>Every entry is finite.</summary>
    public static void Finite(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Each(values, double.IsFinite, "a finite number", name);

    /// <summary>Both parts of every entry are finite.</summary>
    public static void Finite(ReadOnlySpan<Complex> values, string name)
    {
        bool isFinite = TensorPrimitives.IsFiniteAll(MemoryMarshal.Cast<Complex, double>(values));
        for (int i = 0; !isFinite && i < values.Length; i++)
        {
            if (!Complex.IsFinite(values[i]))
            {
                throw new ArgumentException(Invariant($"{name}[{i}] is {values[i]} but must be finite."), name);
            }
        }
    }

    /// <summary>Every entry is finite, or NaN for a missing one.</summary>
    public static void FiniteOrMissing(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Each(values, value => !double.IsInfinity(value), "a finite number, or NaN if it is missing", name);

    /// <summary>Every entry is finite and at least 0.</summary>
    public static void NonNegative(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        Each(values, IsNonNegative, "finite and at least 0", name);

    /// <summary>The value is finite and at least 0.</summary>
    public static double NonNegative(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        IsNonNegative(value)
            ? value
            : throw new ArgumentOutOfRangeException(
                name, Invariant($"{name} is {value} but must be finite and at least 0."));

    private static bool IsNonNegative(double value) => value is >= 0 and < double.PositiveInfinity;

    private static void Each(double[] values, Predicate<double> holds, string rule, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        int index = Array.FindIndex(values, value => !holds(value));
        if (index >= 0)
        {
            throw new ArgumentException(Invariant($"{name}[{index}] is {values[index]} but must be {rule}."), name);
        }
    }
}
