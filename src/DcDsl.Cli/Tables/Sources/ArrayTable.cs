using System.Globalization;
using DcDsl.Cli.Arrays;
using DcDsl.Cli.Files;

namespace DcDsl.Cli.Tables;

/// <summary>A matrix of numbers as a table with no header. NaN is a missing value.</summary>
internal class ArrayTable(string name, int height, int width, Func<int, int, double> entry) : TableSource(name)
{
    private Func<int, int, double>? entry = entry;

    public override string[] Names { get; } = [.. Enumerable.Repeat("", width)];

    public static ArrayTable FromNpy(InputFile file)
    {
        NumberArray array = NpyReader.Read(file);
        file.Dispose();
        (int rows, int columns) = array switch
        {
            { IsComplex: true } => throw new InputException($"{file.Name} is complex, but a table must be real."),
            { Shape: [var length] } => (length, 1),
            { Shape: [var height, <= Limits.Columns and var width] } => (height, width),
            _ => throw new InputException(
                $"{file.Name} has the shape {NumberArray.Describe(array.Shape)}, but a table has one or two " +
                $"indices, and a limit of {Limits.Columns:N0} columns."),
        };
        double[] values = array.Values;
        return new ArrayTable(file.Name, columns == 0 ? 0 : rows, columns, (i, j) => values[(i * columns) + j]);
    }

    public override List<SampleRow> Sample(out InputException? fault)
    {
        using RecordReader records = Rows(1);

        // Every column holds numbers, which one row shows.
        return SampleRow.Take(records, most: 1, out fault);
    }

    public override RecordReader Rows(int firstLine) => new Reader(height, Names.Length, entry!);

    public override bool IsLongerThan(long rows, int firstLine, int columns) => height > rows;

    public override void Dispose() => entry = null;

    private sealed class Reader(int rows, int columns, Func<int, int, double> entry) : RecordReader
    {
        public override ReadOnlySpan<char> this[int index] =>
            entry(Line - 1, index).ToString(CultureInfo.InvariantCulture);

        public override bool MoveNext()
        {
            Count = columns;
            return Line < rows && ++Line > 0;
        }

        public override bool TryNumber(int index, out double value) => double.IsFinite(value = entry(Line - 1, index));
    }
}
