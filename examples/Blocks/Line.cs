using System.Globalization;

namespace Blocks;

/// <summary>The words of one line of a text file, with errors that name the line.</summary>
internal sealed record Line(string Path, int Number, string[] Words)
{
    /// <summary>The lines that hold more than a comment.</summary>
    public static IEnumerable<Line> Read(string path) => File.ReadLines(path)
        .Select((text, i) =>
            new Line(path, i + 1, text.Split('#')[0].Split((char[]?)null, StringSplitOptions.RemoveEmptyEntries)))
        .Where(line => line.Words.Length > 0);

    public InvalidDataException Error(string cause) => new($"{Path}, line {Number}: {cause}.");

    public Line Expect(int words, string what) =>
        Words.Length == words ? this : throw Error($"{what} takes {words} fields, but there are {Words.Length}");

    public double Real(int word) =>
        double.TryParse(Words[word], NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
        && double.IsFinite(value)
            ? value
            : throw Error($"field {word + 1} is not a finite number with a decimal point");

    public int Index(int word, int count = int.MaxValue) =>
        int.TryParse(Words[word], CultureInfo.InvariantCulture, out int value) && value >= 0 && value < count
            ? value
            : throw Error($"field {word + 1} is not a whole number from 0 to {count - 1}");
}
