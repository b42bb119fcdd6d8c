using Microsoft.VisualBasic.FileIO;

namespace Blocks;

/// <summary>A table with a header, whose columns are found by name.</summary>
internal sealed class Csv(Line header, Line[] rows)
{
    public Line[] Rows => rows;

    public static Csv Read(string path)
    {
        char separator = File.ReadLines(path).SelectMany(line => line).FirstOrDefault(",;\t".Contains, ',');
        using var parser = new TextFieldParser(path) { Delimiters = [$"{separator}"] };
        List<Line> lines = [];
        try
        {
            while (!parser.EndOfData)
            {
                lines.Add(new(path, (int)parser.LineNumber, parser.ReadFields() ?? []));
            }
        }
        catch (MalformedLineException malformed)
        {
            throw new InvalidDataException($"{path}, line {malformed.LineNumber}: a quote is out of place.");
        }

        lines.RemoveAll(line => Array.TrueForAll(line.Words, word => word.Length == 0));
        return lines is [var header, _, ..]
            ? new(header, [.. lines.Skip(1)])
            : throw new InvalidDataException($"{path} needs a header and at least one row.");
    }

    public bool Has(string name) => header.Words.Contains(name, StringComparer.OrdinalIgnoreCase);

    public double Real(Line row, string name) => row.Real(Find(row, name));

    /// <summary>A cell, without the control characters that a terminal would act on.</summary>
    public string Text(Line row, string name) =>
        string.Concat(row.Words[Find(row, name)].Normalize().Select(letter => char.IsControl(letter) ? ' ' : letter));

    private int Find(Line row, string name)
    {
        int column = Array.FindIndex(header.Words, word => word.Equals(name, StringComparison.OrdinalIgnoreCase));
        if (column < 0)
        {
            throw header.Error($"no column is named {name}; the first line must be the header");
        }

        row.Expect(header.Words.Length, "a row");
        return column;
    }
}
