using System.Runtime.CompilerServices;
using System.Runtime.Intrinsics;
using DcDsl.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>Between numbers that lie in pairs and a column for each half. Lanes cannot shuffle, so these do.</summary>
internal static class Pairs
{
    /// <summary>Writes the first of each pair to one column, and the second to another.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Split(ReadOnlySpan<double> pairs, Column first, Column second)
    {
        int i = 0, count = pairs.Length / 2;
        for (; Vector256.IsHardwareAccelerated && i + 2 <= count; i += 2)
        {
            Vector256<double> halves = Cross(Vector256.LoadUnsafe(in pairs[0], (nuint)(2 * i)));
            halves.GetLower().StoreUnsafe(ref first[i]);
            halves.GetUpper().StoreUnsafe(ref second[i]);
        }

        for (; i < count; i++)
        {
            (first[i], second[i]) = (pairs[2 * i], pairs[(2 * i) + 1]);
        }
    }

    /// <summary>Pair i becomes, or gains, factorᵢ·(firstᵢ, secondᵢ).</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Join(Column factors, Column first, Column second, bool adds, Span<double> pairs)
    {
        int i = 0, count = pairs.Length / 2;
        for (; Vector256.IsHardwareAccelerated && i + 2 <= count; i += 2)
        {
            Vector128<double> factor = Vector128.LoadUnsafe(in factors[i]);
            Vector256<double> two = Cross(Vector256.Create(
                factor * Vector128.LoadUnsafe(in first[i]), factor * Vector128.LoadUnsafe(in second[i])));
            two = adds ? two + Vector256.LoadUnsafe(in pairs[0], (nuint)(2 * i)) : two;
            two.StoreUnsafe(ref pairs[0], (nuint)(2 * i));
        }

        for (; i < count; i++)
        {
            pairs[2 * i] = (factors[i] * first[i]) + (adds ? pairs[2 * i] : 0);
            pairs[(2 * i) + 1] = (factors[i] * second[i]) + (adds ? pairs[(2 * i) + 1] : 0);
        }
    }

    /// <summary>resultᵢ is the dot product of pair i with (firstᵢ, secondᵢ).</summary>
    [MethodImpl(Compile.HotLoop)]
    public static void Project(ReadOnlySpan<double> pairs, Column first, Column second, Column result)
    {
        for (int i = 0; i < pairs.Length / 2; i++)
        {
            result[i] = (pairs[2 * i] * first[i]) + (pairs[(2 * i) + 1] * second[i]);
        }
    }

    /// <summary>Turns the first half of the values into pairs that hold each twice.</summary>
    public static void Double(Span<double> values)
    {
        for (int j = values.Length - 1; j > 0; j--)
        {
            values[j] = values[j / 2];
        }
    }

    [MethodImpl(Compile.Inline)]
    private static Vector256<double> Cross(Vector256<double> four) =>
        Vector256.Shuffle(four, Vector256.Create(0, 2, 1, 3));
}
