using System.Globalization;
using System.Runtime.CompilerServices;
using csFastFloat;

namespace DcDsl.Cli.Tables;

/// <summary>Reads a number with nothing around it. Large files spend most of their time here.</summary>
internal static class BareNumber
{
    // So many digits, and their power of ten, are exact as doubles, so one division rounds correctly.
    private const int ExactDigits = 15;

    private static ReadOnlySpan<double> Powers =>
        [1, 1e1, 1e2, 1e3, 1e4, 1e5, 1e6, 1e7, 1e8, 1e9, 1e10, 1e11, 1e12, 1e13, 1e14, 1e15];

    /// <summary>Reads a finite number, given the <see cref="NumberReader.BareMark"/> of its column.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public static bool TryParse(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        if (mark == NumberReader.NeverBare || cell.IsEmpty)
        {
            return false;
        }

        int signs = cell[0] == '-' ? 1 : 0, point = -1;
        if (cell.Length - signs > ExactDigits)
        {
            return TryParseLong(cell, mark, out value);
        }

        long digits = 0;
        for (int index = signs; index < cell.Length; index++)
        {
            if ((uint)(cell[index] - '0') is <= 9 and uint digit)
            {
                digits = (10 * digits) + digit;
            }
            else if (cell[index] == mark && point < 0 && mark != NumberReader.NoMark)
            {
                point = index;
            }
            else
            {
                return TryParseLong(cell, mark, out value);
            }
        }

        value = (1 - (2 * signs)) * (digits / Powers[point < 0 ? 0 : cell.Length - 1 - point]);
        return cell.Length - signs > (point < 0 ? 0 : 1);
    }

    private static bool TryParseLong(ReadOnlySpan<char> cell, char mark, out double value)
    {
        value = 0;
        return mark != NumberReader.NoMark && char.IsAsciiDigit(cell[^1])
            && FastDoubleParser.TryParseDouble(cell, out int consumed, out value, NumberStyles.Float, mark)
            && consumed == cell.Length && double.IsFinite(value);
    }
}
