using System.Globalization;
using System.Runtime.InteropServices;
using System.Text.RegularExpressions;
using DcDsl.Cli.Output;

namespace DcDsl.Cli.Tables;

/// <summary>The rows of a LIBSVM file in compressed form, under the file's own indices.</summary>
internal sealed record LibSvmRows(double[] Targets, int[] RowStarts, int[] Indices, double[] Values);

/// <summary>Reads lines of the form <c>label index:value index:value …</c>.</summary>
internal static partial class LibSvmReader
{
    /// <summary>Whether most of the first lines have this form, or a label alone.</summary>
    public static bool Recognises(TextSource source, ReadOptions options)
    {
        if (options.Separator is not null || !source.Sample.Contains(':', StringComparison.Ordinal))
        {
            return false;
        }

        List<SampleRow> rows = LineReader.Split(source.Name, source.Sample, 1, RecordReader.Blanks, 200, out _)
            .FindAll(row => row.Line > options.SkipLines && !row.IsComment && row.Cells.Length > 1);

        // A date and a time of day look like a label and an entry.
        return rows.Count <= 2 * rows.Count(row =>
            (row[0].Split(',').All(label => NumberSyntax.IsNumber(label)) || !row[0].Any(char.IsAsciiDigit)
                || char.IsLetter(row[0][0]) || IndexAndValue().IsMatch(row[0]))
            && row.Cells.Skip(1).TakeWhile(cell => !cell.StartsWith('#')).All(cell => cell.Count(':') == 1)
            && row.Cells.Any(cell => cell.Split(':') is [[_, ..] index, var value] && index.All(char.IsAsciiDigit)
                && NumberSyntax.IsNumber(value))) && rows.Count > 0;
    }

    public static LibSvmRows Read(
        TextSource source, ReadOptions options, ClassLabels? labels, bool mayLackLabels, int limit = Limits.Cells)
    {
        var targets = new BlockList<double>();
        bool hasDecimalCommas = options.DecimalMark == ',' || DecimalComma().IsMatch(source.Sample);
        var numbers = new NumberReader([], options.DecimalMark, null, '.');
        (BlockList<int> starts, BlockList<int> indices, BlockList<double> values) = (new(), new(), new());
        (List<int> rowIndices, List<double> rowValues) = ([], []);
        source.SkipLines(options.SkipLines);
        using var row = new BlankSeparatedReader(source.Name, source, options.SkipLines + 1);
        starts.Add(0);
        while (row.MoveNext())
        {
            if (row.IsBlank || row[0].StartsWith('#'))
            {
                continue;
            }

            bool hasLabel = !(mayLackLabels && row[0].Contains(':'));
            targets.Add(
                hasLabel ? ReadLabel(source, row, (CellReader?)labels ?? numbers, hasDecimalCommas) : double.NaN);
            ReadEntries(source, row, hasLabel ? 1 : 0, numbers, rowIndices, rowValues);
            if (values.Count + rowValues.Count + targets.Count > limit)
            {
                throw InputException.At(source.Name, row.Line, $"the file is past the limit of {limit:N0} entries.");
            }

            for (int entry = 0; entry < rowValues.Count; entry++)
            {
                indices.Add(rowIndices[entry]);
                values.Add(rowValues[entry]);
            }

            starts.Add(values.Count);
        }

        return values.Count > 0
            ? new LibSvmRows(targets.Take(), starts.Take(), indices.Take(), values.Take())
            : throw new InputException($"{source.Name} has no rows of data.");
    }

    // A row to be predicted may lack its label. A time of day has two digits after its colon.
    [GeneratedRegex(@"^[0-9]+:(?![0-9]{2}$)[-+.0-9eE]+$")]
    private static partial Regex IndexAndValue();

    [GeneratedRegex(@":-?[0-9]+,[0-9]")]
    private static partial Regex DecimalComma();

    private static double ReadLabel(TextSource source, RecordReader row, CellReader reader, bool hasDecimalCommas)
    {
        double label = 0;
        string? fault = row[0].Contains(',') && !hasDecimalCommas
            ? "is several labels, but a fit takes one. If it is a number, pass --decimal comma"
            : reader.Read(row[0], out label);
        return fault is null
            ? label
            : throw BadCell(source, row, 0, NumberSyntax.IsMissing(row[0]) ? Selection.Missing : fault);
    }

    private static void ReadEntries(
        TextSource source, RecordReader row, int first, NumberReader numbers, List<int> indices, List<double> values)
    {
        indices.Clear();
        values.Clear();
        bool isSorted = true;
        for (int cell = first; cell < row.Count && row[cell] is var entry && !entry.StartsWith('#'); cell++)
        {
            if (entry.IsEmpty || entry.StartsWith("qid:"))
            {
                continue;
            }

            int colon = entry.IndexOf(':');
            if (colon <= 0 || entry[..colon].ContainsAnyExceptInRange('0', '9'))
            {
                throw BadCell(source, row, cell, "is not of the form index:value");
            }

            if (!int.TryParse(entry[..colon], NumberStyles.None, CultureInfo.InvariantCulture, out int index)
                || index > Limits.LibSvmIndex)
            {
                throw BadCell(source, row, cell, $"has an index past the limit of {Limits.LibSvmIndex:N0}");
            }

            if (numbers.Read(entry[(colon + 1)..], out double value) is { } fault)
            {
                throw BadCell(source, row, cell, $"has a value that {fault}");
            }

            isSorted &= indices.Count == 0 || indices[^1] < index;
            indices.Add(index);
            values.Add(value);
        }

        if (isSorted)
        {
            return;
        }

        CollectionsMarshal.AsSpan(indices).Sort(CollectionsMarshal.AsSpan(values));
        for (int entry = 1; entry < indices.Count; entry++)
        {
            if (indices[entry] == indices[entry - 1])
            {
                throw InputException.At(source.Name, row.Line, $"the index {indices[entry]} occurs twice.");
            }
        }
    }

    private static InputException BadCell(TextSource source, RecordReader row, int cell, string fault) =>
        new($"{source.Name}, line {row.Line}, column {cell + 1}: {SafeText.Quote(row.Text(cell))} {fault}.");
}
