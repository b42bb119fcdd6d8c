using System.Globalization;
using System.Numerics.Tensors;
using System.Runtime.CompilerServices;

namespace DcDsl;

/// <summary>Argument checks whose messages name the argument and the cause. DcDsl.Models compiles them too.</summary>
internal static partial class Require
{
    public static string Text(FormattableString message) => message.ToString(CultureInfo.InvariantCulture);

    public static double Finite(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        double.IsFinite(value) ? value : throw Range(name, $"finite", value);

    public static double Above(
        double value, double bound, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value > bound && double.IsFinite(value) ? value : throw Range(name, $"above {bound} and finite", value);

    public static double AtLeast(
        double value, double bound, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= bound && double.IsFinite(value) ? value : throw Range(name, $"at least {bound} and finite", value);

    public static int AtLeast(int value, int bound, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value >= bound ? value : throw Range(name, $"at least {bound}", value);

    public static int Index(int value, int count, [CallerArgumentExpression(nameof(value))] string name = "") =>
        (uint)value < (uint)count ? value : throw Range(name, $"from 0 to {count - 1}", value);

    public static double Fraction(double value, [CallerArgumentExpression(nameof(value))] string name = "") =>
        value is > 0 and < 1 ? value : throw Range(name, $"between 0 and 1, both excluded", value);

    /// <summary>Whether some finite number lies from one end to the other.</summary>
    public static bool IsInterval(double low, double high) =>
        low <= high && low < double.PositiveInfinity && high > double.NegativeInfinity;

    /// <summary>A null array would otherwise turn into an empty span.</summary>
    public static Span<double> Given(double[] values, [CallerArgumentExpression(nameof(values))] string name = "") =>
        values ?? throw new ArgumentNullException(name);

    public static void Length(int actual, int expected, string name)
    {
        if (actual != expected)
        {
            throw new ArgumentException(Text($"{name} has {actual} entries, but {expected} are needed."), name);
        }
    }

    /// <summary>The right number of finite entries.</summary>
    public static void Vector(
        ReadOnlySpan<double> values, int length, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        Length(values.Length, length, name);
        if (FirstNotFinite(values) is int index and >= 0)
        {
            throw NotFinite(name, $"{index}", values[index]);
        }
    }

    /// <summary>The right number of finite entries, none negative.</summary>
    public static void Weights(
        ReadOnlySpan<double> values, int length, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        Vector(values, length, name);
        for (int i = 0; i < values.Length; i++)
        {
            if (values[i] < 0)
            {
                throw new ArgumentException(Text($"{name}[{i}] is {values[i]}, but must not be negative."), name);
            }
        }
    }

    public static void Indices(
        ReadOnlySpan<int> values, int count, [CallerArgumentExpression(nameof(values))] string name = "")
    {
        if (values.IndexOfAnyExceptInRange(0, count - 1) is int i and >= 0)
        {
            throw new ArgumentException(Text($"{name}[{i}] is {values[i]}, but must be from 0 to {count - 1}."), name);
        }
    }

    public static int FirstNotFinite(ReadOnlySpan<double> values)
    {
        if (values.Length < 256 || !TensorPrimitives.IsFiniteAll(values))
        {
            for (int i = 0; i < values.Length; i++)
            {
                if (!double.IsFinite(values[i]))
                {
                    return i;
                }
            }
        }

        return -1;
    }

    public static ArgumentException NotFinite(string name, FormattableString index, double value) =>
        new(Text($"{name}[{Text(index)}] is {value}, but every entry must be finite."), name);

    public static ArgumentOutOfRangeException Range(string name, FormattableString rule, double value) =>
        new(name, Text($"{name} must be {Text(rule)}, but is {value}."));
}
