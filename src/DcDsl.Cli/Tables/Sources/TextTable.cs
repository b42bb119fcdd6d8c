namespace DcDsl.Cli.Tables;

/// <summary>A CSV, TSV or whitespace table.</summary>
internal sealed class TextTable : TableSource
{
    private readonly TextSource source;
    private readonly string sample;
    private readonly int sampleLine;

    public TextTable(TextSource source, ReadOptions options)
        : base(source.Name)
    {
        if (LibSvmReader.Recognises(source, options))
        {
            throw new InputException($"{source.Name} is in LIBSVM form, but a table is needed here.");
        }

        if (source.Sample.Contains("%%MatrixMarket", StringComparison.OrdinalIgnoreCase))
        {
            throw new InputException($"{source.Name} looks like a MatrixMarket file, but must then begin with %%.");
        }

        this.source = source;
        sample = source.Sample[TextSource.LineStart(source.Sample, options.SkipLines)..];
        sampleLine = options.SkipLines + 1;
        Separator = options.Separator ?? SeparatorFinder.Find(source.Name, sample, sampleLine, options);
    }

    public override string LineWord => "line";

    public override char Separator { get; }

    public override List<SampleRow> Sample(out InputException? fault) =>
        LineReader.Split(Name, sample, sampleLine, Separator, SampleRows, out fault);

    public override RecordReader Rows(int firstLine)
    {
        source.SkipLines(firstLine - 1);
        return LineReader.Create(Name, source, firstLine, Separator);
    }

    public override bool IsLongerThan(long rows, int firstLine, int columns) =>
        source.HasMoreLinesThan(rows + firstLine, leastBytesPerLine: columns);

    public override void Dispose() => source.Dispose();
}
