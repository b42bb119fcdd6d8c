using DcDsl.Cli.Files;

namespace DcDsl.Cli.Tables;

/// <summary>Reads features and a target from a table, or from a LIBSVM file, which stays sparse.</summary>
internal sealed record DatasetReader(Terminal Terminal, ReadOptions Options)
{
    public string? Target { get; init; }

    public string? Columns { get; init; }

    public string? Weights { get; init; }

    /// <summary>
    /// Whether the column of <see cref="Weights"/> holds sigmas, each of which gives the weight 1/σ².
    /// </summary>
    public bool HasSigmas { get; init; }

    public string WeightsOption => HasSigmas ? "--sigma" : "--weights";

    /// <summary>The column of offsets.</summary>
    public string? Offset { get; init; }

    /// <summary>If set, the targets are class labels.</summary>
    public ClassLabels? Labels { get; init; }

    /// <summary>Whether the targets are counts.</summary>
    public bool HasCounts { get; init; }

    /// <summary>Whether every column of words is a feature, and not only those in <see cref="Columns"/>.</summary>
    public bool TakesAllWords { get; init; }

    /// <summary>Columns that are read as categories whatever they hold.</summary>
    public string? AsCategories { get; init; }

    public bool DropsMissing { get; init; }

    /// <summary>The features of an earlier fit, which the file must have too.</summary>
    public FeatureNames? Fitted { get; init; }

    /// <summary>Whether the rows are to be predicted: columns go by name alone, and the target may be absent.</summary>
    public bool IsPredicting { get; init; }

    public Dataset Read(string path)
    {
        using var file = InputFile.Open(Terminal, path);
        TextSource? text =
            file.Format == FileFormat.Text ? new TextSource(file.Name, file.Stream, Options.Encoding) : null;
        bool isLibSvm = text is not null && LibSvmReader.Recognises(text, Options);
        if (Fitted is not null && isLibSvm != Fitted is LibSvmFeatures)
        {
            throw new InputException(
                $"{file.Name} must be {(isLibSvm ? "a table" : "in LIBSVM form")}, as the fitted file is.");
        }

        Dataset data = isLibSvm ? LibSvmDataset.Read(this, text!) : ReadTable(file, text);
        Labels?.ToSigns(data.Targets, file.Name);
        return data with { Labels = Labels, HasCounts = HasCounts };
    }

    private Dataset ReadTable(InputFile file, TextSource? text)
    {
        ReadOptions options = Options with
        {
            KnownNames = IsPredicting
                ? [.. ((TableFeatures)Fitted!).Sources.Select(source => source.Column.Name)]
                : ColumnChooser.Words(Target, Weights, Offset),
            ExpectsOneColumn = IsPredicting && Fitted!.Count == 1 && Offset is null,
        };
        using var table = new Table(TableSource.Open(Terminal, file, options, text), options, Terminal);
        return new TableDataset(this, table).Read();
    }
}
