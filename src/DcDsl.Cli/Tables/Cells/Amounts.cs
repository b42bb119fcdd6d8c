using System.Buffers;

namespace DcDsl.Cli.Tables;

/// <summary>Numbers as a spreadsheet shows them: percentages, money, and True and False.</summary>
internal static class Amounts
{
    public const char Percent = '%';

    private static readonly SearchValues<char> Symbols = SearchValues.Create("%％$€£¥￥₹₽₩₺");

    // In English, German, French, Spanish, Portuguese, Italian, Dutch, Polish, Czech, Swedish and Russian.
    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Truths = Words(
        "TRUE WAHR VRAI VERDADERO VERDADEIRO VERO WAAR PRAWDA PRAVDA SANT ИСТИНА");

    private static readonly HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Falsehoods = Words(
        "FALSE FALSCH FAUX FALSO ONWAAR FAŁSZ NEPRAVDA FALSKT ЛОЖЬ");

    /// <summary>1 for True, 0 for False, and null for anything else.</summary>
    public static double? Truth(ReadOnlySpan<char> cell) =>
        Truths.Contains(cell) ? 1 : Falsehoods.Contains(cell) ? 0 : null;

    /// <summary>
    /// A cell without the percent or currency sign before or after its number, which is returned too, or else 0.
    /// Accountants write a negative sum in brackets.
    /// </summary>
    public static ReadOnlySpan<char> Strip(ReadOnlySpan<char> cell, out char symbol)
    {
        symbol = '\0';
        if (cell.IndexOfAny(Symbols) is not (>= 0 and int at))
        {
            return cell;
        }

        bool isBracketed = cell is ['(', .., ')'];
        ReadOnlySpan<char> before = cell[(isBracketed ? 1 : 0)..at].Trim();
        ReadOnlySpan<char> after = cell[(at + 1)..^(isBracketed ? 1 : 0)].Trim();
        if (!after.IsEmpty && before is not ([] or ['-' or '+' or '−']))
        {
            return cell;
        }

        symbol = cell[at] == '％' ? Percent : cell[at];
        return isBracketed || !(before.IsEmpty || after.IsEmpty) ? string.Concat(isBracketed ? "-" : "", before, after)
            : after.IsEmpty ? before
            : after;
    }

    /// <summary>The double nearest to a hundredth of a number as it was written, which dividing can miss.</summary>
    public static double Hundredth(double value) =>
        Math.Abs(value) is > 1e-10 and < 1e15 && (decimal)value is var exact && (double)exact == value
            ? double.Parse((exact / 100).ToString(null, null), null)
            : value / 100;

    private static HashSet<string>.AlternateLookup<ReadOnlySpan<char>> Words(string words) =>
        new HashSet<string>(words.Split(' '), StringComparer.OrdinalIgnoreCase)
            .GetAlternateLookup<ReadOnlySpan<char>>();
}
