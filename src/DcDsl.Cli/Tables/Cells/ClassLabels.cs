using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>The two labels of a classification: numbers, or words in any letter case.</summary>
/// <param name="stated">The positive label, if the user named it.</param>
internal sealed class ClassLabels(string? stated) : CellReader
{
    // Affirmative words that come before their opposites in the alphabet; the others need no entry.
    private static readonly string[] Affirmative = ["case", "dead", "died", "disease", "fraud", "ja", "da", "high"];

    private readonly List<(string Text, double? Number)> seen = [];

    public string Positive => seen[PositiveCode].Text;

    public string Negative => seen[1 - PositiveCode].Text;

    private int PositiveCode { get; set; }

    /// <summary>The labels of an earlier fit, which are then the only ones.</summary>
    public static ClassLabels Known(string positive, string negative)
    {
        var labels = new ClassLabels(positive);
        labels.seen.AddRange((positive, AsNumber(positive)), (negative, AsNumber(negative)));
        return labels;
    }

    /// <summary>The label of 1 or −1, and nothing for a gap.</summary>
    public string Of(double sign) => sign > 0 ? Positive : sign < 0 ? Negative : "";

    /// <summary>Reads a cell as the code 0 or 1, in the order met, and returns null or what is wrong with it.</summary>
    public override string? Read(ReadOnlySpan<char> cell, out double value)
    {
        value = 0;
        if (NumberSyntax.IsMissing(cell) && cell is not "-")
        {
            return Selection.Missing;
        }

        value = IndexOf(cell);
        if (value >= 0)
        {
            return null;
        }

        if (seen.Count == 2)
        {
            return $"is a third label, after {SafeText.Quote(seen[0].Text)} and {SafeText.Quote(seen[1].Text)}";
        }

        value = seen.Count;
        seen.Add((cell.ToString(), AsNumber(cell)));
        return null;
    }

    /// <summary>Replaces each code by 1 for the positive class and −1 for the other. A gap stays NaN.</summary>
    public void ToSigns(double[] codes, string file)
    {
        if (seen.Count < 2)
        {
            throw new InputException($"{file}: every label is {SafeText.Quote(seen[0].Text)}; two classes are needed.");
        }

        PositiveCode = stated is null ? UsualPositive() : IndexOf(stated);
        if (PositiveCode < 0)
        {
            throw new InputException(
                $"--positive: no row has the label '{stated}'. The labels are: " +
                $"{SafeText.List(seen.Select(label => label.Text))}.");
        }

        foreach (ref double code in codes.AsSpan())
        {
            code = double.IsNaN(code) ? code : code == PositiveCode ? 1 : -1;
        }
    }

    private static double? AsNumber(ReadOnlySpan<char> cell) => NumberSyntax.Guess(cell) ?? Amounts.Truth(cell);

    private int UsualPositive()
    {
        if (seen is [{ Number: { } first }, { Number: { } second }])
        {
            return first > second ? 0 : 1;
        }

        int affirmative = seen.FindIndex(label =>
            label.Text == "+" || Affirmative.Contains(label.Text, StringComparer.OrdinalIgnoreCase));
        return affirmative >= 0 ? affirmative
            : StringComparer.OrdinalIgnoreCase.Compare(seen[0].Text, seen[1].Text) > 0 ? 0 : 1;
    }

    private int IndexOf(ReadOnlySpan<char> cell)
    {
        for (int code = 0; code < seen.Count; code++)
        {
            if (cell.Equals(seen[code].Text, StringComparison.OrdinalIgnoreCase))
            {
                return code;
            }
        }

        return IndexOfEquivalent(cell.ToString(), AsNumber(cell));
    }

    private int IndexOfEquivalent(string text, double? number) => seen.FindIndex(label =>
        number is null ? Spelling.Comparer.Equals(label.Text, text) : label.Number == number);
}
