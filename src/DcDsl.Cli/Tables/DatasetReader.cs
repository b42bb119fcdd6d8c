using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>Reads features and a target from a table, or from a LIBSVM file, which stays sparse.</summary>
internal sealed record DatasetReader(Terminal Terminal, ReadOptions Options)
{
    public string? Target { get; init; }

    public string? Columns { get; init; }

    public string? Weights { get; init; }

    /// <summary>If set, the targets are class labels.</summary>
    public ClassLabels? Labels { get; init; }

    /// <summary>Whether the targets are counts.</summary>
    public bool HasCounts { get; init; }

    /// <summary>Whether a column of words among the features is read as categories.</summary>
    public bool ReadsCategories { get; init; }

    /// <summary>Whether rows with a missing value are dropped; null where the command has no such option.</summary>
    public bool? DropsMissing { get; init; }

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
        return data with { Labels = Labels, HasCounts = HasCounts };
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

        if (ReadsCategories && Columns is null && table.WordColumns.Except([target, .. columns]).Any())
        {
            Terminal.Note("to use a column of words as categories, name it in --columns.");
        }

        return ReadRows(table, columns, target, weight);
    }

    private Dataset ReadRows(Table table, Column[] columns, Column target, Column? weight)
    {
        bool drops = DropsMissing == true;
        string hint = DropsMissing == false ? " To leave out such rows, pass --drop-missing." : "";
        Selection features = new(columns)
        {
            Categories = columns.Intersect(ReadsCategories ? table.WordColumns : [])
                .ToDictionary(column => column.Index, column => new Categories(column)),
            AllowsGaps = drops,
            HintForGap = hint,
        };
        Selection targets = new(target)
        {
            Labels = Labels,
            HintForText = Labels is null ? " If the column holds two labels, pass --loss logistic." : "",
            NonNegative = HasCounts ? "a count" : null,
            AllowsGaps = drops,
            HintForGap = hint,
        };
        Selection weights =
            new(weight is null ? [] : [weight]) { NonNegative = "a weight", AllowsGaps = drops, HintForGap = hint };
        table.Read(features, targets, weights);

        double[] cells = features.Values.Take(), values = targets.Values.Take(), factors = weights.Values.Take();
        int[]? rows = drops ? FeatureTable.WholeRows(table.Rows, cells, values, factors) : null;
        if (rows is [])
        {
            Column? empty = FeatureTable.EmptyColumn(features, cells) ?? FeatureTable.EmptyColumn(targets, values)
                ?? FeatureTable.EmptyColumn(weights, factors);
            throw new InputException(empty is null
                ? $"{table.Name}: every row has a missing value. Choose fewer --columns."
                : $"{table.Name}: every value of {SafeText.Quote(empty.Name)} is missing.");
        }

        (DenseMatrix matrix, TableFeatures names) = FeatureTable.Build(table, features, cells, rows, Terminal);
        return new Dataset(matrix, names, Kept(values), target.Name)
        {
            Weights = weight is null ? null : Kept(factors),
            RowNames = table.RowNames,
            FileRows = rows,
            DroppedRows = table.Rows - matrix.Rows,
        };

        double[] Kept(double[] all) => rows is null ? all : Array.ConvertAll(rows, row => all[row]);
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
        if (HasCounts && Array.FindIndex(rows.Targets, count => count < 0) is >= 0 and int row)
        {
            throw new InputException($"{source.Name}, row {row + 1}: the label is negative, but must be a count.");
        }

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
