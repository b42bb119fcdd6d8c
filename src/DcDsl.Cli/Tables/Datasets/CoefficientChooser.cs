using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>
/// Finds the coefficients that the user means: by the name that output gives one, or by a column of the file, which
/// stands for all of its categories.
/// </summary>
internal static class CoefficientChooser
{
    public static int[] Find(string option, string wanted, FeatureNames names)
    {
        int[] all = [.. Enumerable.Range(0, names.Count)];
        IEqualityComparer<string?>[] comparers = [StringComparer.Ordinal, Spelling.Comparer];
        foreach (IEqualityComparer<string?> comparer in comparers)
        {
            int[] named = Array.FindAll(
                all, j => comparer.Equals(names[j], wanted) || comparer.Equals(names.CategoryOf(j), wanted));
            string[] numbers = [.. named.Select(j => $"{names.NumberOf(j)}").Distinct()];
            if (numbers.Length > 0)
            {
                return numbers.Length == 1 ? named : throw new InputException(
                    $"{option}: {numbers.Length} columns are named {SafeText.Quote(wanted)}. " +
                    $"Give its number: {SafeText.List(numbers)}.");
            }
        }

        int[] numbered = ColumnChooser.ParseRange(wanted) is var (first, last)
            ? Array.FindAll(all, j => names.NumberOf(j) >= first && names.NumberOf(j) <= last)
            : [];
        return numbered.Length > 0 ? numbered : throw new InputException(
            $"{option}: the fit has no coefficient {SafeText.Quote(wanted)} to bound. " +
            $"It has: {SafeText.List(all.Select(j => names[j]))}." +
            (wanted.Contains(',', StringComparison.Ordinal) ? $" Repeat {option} for each column." : ""));
    }
}
