namespace DcDsl.Cli.Tables;

/// <summary>Reads features and a target from a table, or from a LIBSVM file, which stays sparse.</summary>
internal sealed record DatasetReader(Terminal Terminal, ReadOptions Options)
{
    public string? Target { get; init; }

    public string? Columns { get; init; }

    public string? Weights { get; init; }

    /// <summary>If set, the targets are class labels.</summary>
    public ClassLabels? Labels { get; init; }

    /// <summary>Reads a file; if it is for testing a fit, with the same features as the file that was fitted.</summary>
    public Dataset Read(string path, FeatureNames? fitted = null)
    {
        using TextSource source = TextSource.Open(Terminal, path, Options);
        bool isLibSvm = LibSvmReader.Recognises(source, Options);
        Dataset data = fitted is not null && isLibSvm != fitted is LibSvmFeatures
            ? throw new InputException(
                $"{source.Name} must be {(isLibSvm ? "a table" : "in LIBSVM form")}, as the fitted file is.")
            : isLibSvm ? ReadLibSvm(source, fitted as LibSvmFeatures) : ReadTable(source, fitted as TableFeatures);
        Labels?.ToSigns(data.Targets, source.Name);
        return data with { Labels = Labels };
    }

    private Dataset ReadTable(TextSource source, TableFeatures? fitted)
    {
        var table = new Table(source, Options with { KnownNames = ColumnChooser.Words(Target, Weights) }, Terminal);
        Column target = table.Choose.One("--target", Target);
        Column? weight = Weights is null ? null : table.Choose.One("--weights", Weights);
        Column[] columns = fitted is not null
            ? Array.ConvertAll(fitted.Columns, column => table.Choose.Like("--test", column))
            : Columns is not null ? table.Choose.Many("--columns", Columns)
            : table.NumericColumns(except: [target, weight]);
        if (columns.Length == 0)
        {
            throw new InputException($"{source.Name} has no column to predict '{target.Name}' from.");
        }

        if (columns.Contains(target) || target == weight)
        {
            string option = target == weight ? "--weights" : "--columns";
            throw new InputException($"'{target.Name}' is the target, so it cannot be in {option} too.");
        }

        Selection features = new(columns);
        Selection targets = new(target)
        {
            Labels = Labels,
            HintForText = Labels is null ? " If the column holds two labels, pass --loss logistic." : "",
        };
        Selection weights = new(weight is null ? [] : [weight]) { RefusesNegatives = true };
        table.Read(features, targets, weights);
        return new Dataset(table.ToMatrix(features), new TableFeatures(columns), targets.Values.Take(), target.Name)
        {
            Weights = weight is null ? null : weights.Values.Take(),
            RowNames = table.RowNames,
        };
    }

    private Dataset ReadLibSvm(TextSource source, LibSvmFeatures? fitted)
    {
        if (Weights is not null)
        {
            throw new InputException($"--weights: {source.Name} is in LIBSVM form, which has no column of weights.");
        }

        if (fitted is null && Target is not null && !Target.Equals("label", StringComparison.OrdinalIgnoreCase))
        {
            Terminal.Note($"{source.Name} is in LIBSVM form, so the target is its label; --target is not used.");
        }

        LibSvmRows rows = LibSvmReader.Read(source, Options, Labels);
        LibSvmFeatures names = fitted ?? ChooseIndices(source, [.. rows.Indices.Distinct().Order()]);
        return new Dataset(names.Gather(rows), names, rows.Targets, "label");
    }

    private LibSvmFeatures ChooseIndices(TextSource source, int[] present)
    {
        if (Columns is null)
        {
            return new LibSvmFeatures(present, AreChosen: false);
        }

        int first = Math.Min(1, present[0]);
        IEnumerable<int> chosen = Columns.Split(',', StringSplitOptions.TrimEntries).SelectMany(part =>
            ColumnChooser.ParseRange(part) is var (from, to) && from >= first && to <= present[^1]
                ? Enumerable.Range(from, to - from + 1)
                : throw new InputException(
                    $"--columns: {source.Name} has no index '{part}'. Its indices are {first} to {present[^1]}."));
        return new LibSvmFeatures([.. chosen.Distinct().Order()], AreChosen: true);
    }
}
