using DcDsl.Cli.Files;
using DcDsl.Cli.Output;
using Parquet;
using Parquet.Schema;

namespace DcDsl.Cli.Tables;

/// <summary>A Parquet file, read a row group at a time, and only in the columns that are looked at.</summary>
internal sealed class ParquetTable : TableSource
{
    private readonly InputFile file;
    private readonly ParquetReader reader;
    private readonly Field[] fields;
    private readonly long[] groupRows;

    public ParquetTable(InputFile file)
        : base(file.Name)
    {
        this.file = file;
        Stream stream = file.Seekable(Limits.UnpackedBytes, "a Parquet file");
        reader = InputException.Decoding(Name, () => ParquetReader.CreateAsync(stream).GetAwaiter().GetResult());
        (fields, groupRows) = InputException.Decoding(Name, () =>
            (reader.Schema.Fields.ToArray(), reader.RowGroups.Select(group => group.RowCount).ToArray()));
        Names = Array.ConvertAll(fields, field => field.Name.Trim());
        if (Array.Exists(groupRows, rows => rows < 0))
        {
            throw InputException.Damaged(Name);
        }

        if (IsLongerThan(Limits.Cells, 1, 1))
        {
            throw new InputException($"{Name} is past the limit of {Limits.Cells:N0} cells.");
        }
    }

    public override string[] Names { get; }

    /// <summary>A column of numbers is known by its type, so that nothing of it need be unpacked yet.</summary>
    public override List<SampleRow> Sample(out InputException? fault)
    {
        fault = null;
        int group = Array.FindIndex(groupRows, rows => rows > 0);
        int count = group < 0 ? 0 : (int)Math.Min(groupRows[group], SampleRow.Fitting(SampleRows, fields.Length));
        string[][] columns = [.. fields.Select((field, index) => FirstCells(field, index))];
        return
        [
            .. Enumerable.Range(0, count)
                .Select(row => new SampleRow(row + 1, Array.ConvertAll(columns, cells => cells[row]), false)),
        ];

        string[] FirstCells(Field field, int index)
        {
            if (count == 0 || ParquetColumn.HoldsNumbers(field))
            {
                return [.. Enumerable.Repeat("0", count)];
            }

            ParquetColumn column = Load(group, index);
            return [.. Enumerable.Range(0, count).Select(column.Text)];
        }
    }

    public override RecordReader Rows(int firstLine) => new Reader(this);

    public override bool IsLongerThan(long rows, int firstLine, int columns) =>
        groupRows.Sum(count => (double)count) > rows;

    public override void Dispose() => file.Dispose();

    private ParquetColumn Load(int group, int index) => InputException.Decoding(Name, () =>
    {
        using ParquetRowGroupReader rows = reader.OpenRowGroupReader(group);
        if (fields[index] is not DataField { IsArray: false } field)
        {
            return ParquetColumn.Nested;
        }

        if (rows.GetMetadata(field)?.MetaData is not { } size || size.NumValues != rows.RowCount)
        {
            throw InputException.Damaged(Name);
        }

        return size.TotalUncompressedSize <= Limits.ParquetColumnBytes
            ? ParquetColumn.Read(rows, field)
            : throw new InputException(
                $"{Name}: the column {SafeText.Quote(field.Name)} expands past the limit of " +
                $"{Limits.ParquetColumnBytes:N0} bytes in one row group.");
    });

    private sealed class Reader(ParquetTable table) : RecordReader
    {
        private readonly ParquetColumn?[] columns = new ParquetColumn?[table.fields.Length];
        private int group;
        private int row = -1;

        public override ReadOnlySpan<char> this[int index] => Trim(Column(index).Text(row));

        public override bool MoveNext()
        {
            (Count, Line) = (columns.Length, Line + 1);
            for (row++; group < table.groupRows.Length && row == table.groupRows[group]; (group, row) = (group + 1, 0))
            {
                Array.Clear(columns);
            }

            return group < table.groupRows.Length;
        }

        public override bool TryNumber(int index, out double value) =>
            double.IsFinite(value = Column(index).Number(row));

        private ParquetColumn Column(int index) => columns[index] ??= table.Load(group, index);
    }
}
