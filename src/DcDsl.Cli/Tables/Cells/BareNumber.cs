using System.Globalization;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using csFastFloat;

namespace DcDsl.Cli.Tables;

/// <summary>
/// Reads a number with nothing around it, to the nearest double. Large files spend most of their time here, so digits
/// with a decimal mark take a short way, and only other forms go to the general parser.
/// </summary>
internal static class BareNumber
{
    // So many digits fit a long, and their power of ten is exact as a double.
    private const int MostDigits = 18;
    private const long LargestExact = 1L << 53;

    // Far more than the error of the correction in Divide, as a share of it.
    private const double Doubt = 1e-9;

    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15, 1e16, 1e17, 1e18];

    /// <summary>Reads a finite number, given the <see cref="NumberReader.BareMark"/> of its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        if (mark == NumberReader.NeverBare || cell.IsEmpty)
        {
            return false;
        }

        int signs = cell[0] == '-' ? 1 : 0, index = signs, decimals = 0;
        long digits = AppendDigits(0, cell, ref index);
        int count = index - signs;
        if (index < cell.Length && cell[index] == mark && mark != NumberReader.NoMark)
        {
            int first = ++index;
            while (cell.Length - index >= 8 && EightDigits(cell.Slice(index, 8)) is >= 0 and long eight)
            {
                (digits, index) = ((100_000_000 * digits) + eight, index + 8);
            }

            digits = AppendDigits(digits, cell, ref index);
            decimals = index - first;
        }

        if (index < cell.Length || count + decimals is 0 or > MostDigits)
        {
            return TryParseAny(cell, mark, out value);
        }

        double power = Powers[decimals];
        value = (1 - (2 * signs)) * (digits <= LargestExact ? digits / power : Divide(digits, power));
        return !double.IsNaN(value) || TryParseAny(cell, mark, out value);
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long AppendDigits(long digits, ReadOnlySpan<char> cell, ref int index)
    {
        for (; (uint)index < (uint)cell.Length && (uint)(cell[index] - '0') is <= 9 and uint digit; index++)
        {
            digits = (10 * digits) + digit;
        }

        return digits;
    }

    /// <summary>The number that eight characters spell, or −1 unless all are digits.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static long EightDigits(ReadOnlySpan<char> eight)
    {
        Vector128<ushort> digits =
            Vector128.Create(MemoryMarshal.Cast<char, ushort>(eight)) - Vector128.Create((ushort)'0');
        if (Vector128.GreaterThanAny(digits, Vector128.Create((ushort)9)))
        {
            return -1;
        }

        // Each half sums to at most 9,999, so one product adds its four lanes into the top one.
        Vector128<ulong> halves = (digits * Vector128.Create((ushort)1000, 100, 10, 1, 1000, 100, 10, 1)).AsUInt64();
        const ulong EveryLane = 0x0001_0001_0001_0001;
        return (long)((10_000 * ((halves[0] * EveryLane) >> 48)) + ((halves[1] * EveryLane) >> 48));
    }

    /// <summary>
    /// The quotient of digits that are too many for a double, corrected by its exact remainder. NaN if it is so near
    /// the middle between two doubles that the correction cannot tell which is nearer.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    private static double Divide(long digits, double power)
    {
        double rounded = digits, quotient = rounded / power;
        double correction = (Math.FusedMultiplyAdd(-quotient, power, rounded) + (digits - (long)rounded)) / power;
        double nearest = quotient + (correction * (1 - Doubt));
        return nearest == quotient + (correction * (1 + Doubt)) ? nearest : double.NaN;
    }

    private static bool TryParseAny(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        return mark != NumberReader.NoMark && char.IsAsciiDigit(cell[^1])
            && FastDoubleParser.TryParseDouble(cell, out int consumed, out value, NumberStyles.Float, mark)
            && consumed == cell.Length && double.IsFinite(value);
    }
}
