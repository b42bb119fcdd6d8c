namespace DcDsl.Cli.Tables;

/// <summary>Makes a data set of a LIBSVM file.</summary>
internal static class LibSvmDataset
{
    public static Dataset Read(DatasetReader wish, TextSource source)
    {
        (string Option, string Lack)? fault = wish.Weights is not null ? (wish.WeightsOption, "column of weights")
            : wish.Offset is not null ? ("--offset", "column of offsets")
            : wish.AsCategories is not null ? ("--as-categories", "categories")
            : null;
        if (fault is var (option, lack))
        {
            throw new InputException($"{option}: {source.Name} is in LIBSVM form, which has no {lack}.");
        }

        if (wish is { Fitted: null, Target: { } target } && !target.Equals("label", StringComparison.OrdinalIgnoreCase))
        {
            wish.Terminal.Note($"{source.Name} is in LIBSVM form, so the target is its label; --target is not used.");
        }

        LibSvmRows rows = LibSvmReader.Read(source, wish.Options, wish.Labels, wish.IsPredicting);
        if (wish.HasCounts && Array.FindIndex(rows.Targets, count => count < 0) is >= 0 and int row)
        {
            throw new InputException($"{source.Name}, row {row + 1}: the label is negative, but must be a count.");
        }

        LibSvmFeatures names = wish.Fitted as LibSvmFeatures
            ?? ChooseIndices(wish.Columns, source.Name, [.. rows.Indices.Distinct().Order()]);
        return new Dataset(names.Gather(rows), names, rows.Targets, "label", new KeptRows(rows.Targets.Length, []));
    }

    private static LibSvmFeatures ChooseIndices(string? columns, string file, int[] present)
    {
        if (columns is null)
        {
            return new LibSvmFeatures(present, AreChosen: false);
        }

        int first = Math.Min(1, present[0]);
        IEnumerable<int> chosen = columns.Split(',', StringSplitOptions.TrimEntries).SelectMany(part =>
            ColumnChooser.ParseRange(part) is var (from, to) && from >= first && to <= present[^1]
                ? Enumerable.Range(from, to - from + 1)
                : throw new InputException(
                    $"--columns: {file} has no index '{part}'. Its indices are {first} to {present[^1]}."));
        return new LibSvmFeatures([.. chosen.Distinct().Order()], AreChosen: true);
    }
}
