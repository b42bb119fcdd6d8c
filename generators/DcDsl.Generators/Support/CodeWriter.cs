using System.Text;

namespace DcDsl.Generators.Support;

/// <summary>Builds indented C# text.</summary>
internal sealed class CodeWriter
{
    /// <summary>Marks a method that is part of a loop body.</summary>
    public const string Inline = "[Jit::MethodImpl(Jit::MethodImplOptions.AggressiveInlining)]";

    /// <summary>Marks a method that is optimised at its first call, with an inlining budget of its own.</summary>
    public const string Hot =
        "[Jit::MethodImpl(Jit::MethodImplOptions.AggressiveOptimization | Jit::MethodImplOptions.NoInlining)]";

    private const int ListWidth = 100;

    private readonly StringBuilder _text = new();
    private int _depth;
    private bool _atBlockStart = true;

    /// <summary>Writes <c>head(items)</c>, with the items on lines of their own if they are too long for one.</summary>
    public static string Call(string head, IEnumerable<string> items)
    {
        string[] all = [.. items];
        string joined = string.Join(", ", all);
        if (head.Length + joined.Length <= ListWidth)
        {
            return $"{head}({joined})";
        }

        return $"{head}(\n    {string.Join(",\n    ", Wrap(all, ", "))})";
    }

    /// <summary>Joins items into as few lines as will hold them.</summary>
    public static List<string> Wrap(IEnumerable<string> items, string separator)
    {
        List<string> lines = [];
        foreach (string item in items)
        {
            if (lines.Count > 0 && lines[lines.Count - 1].Length + item.Length < ListWidth)
            {
                lines[lines.Count - 1] += separator + item;
            }
            else
            {
                lines.Add(item);
            }
        }

        return lines;
    }

    /// <summary>Writes text, which may hold several lines, at the current depth.</summary>
    public void Line(string text)
    {
        foreach (string line in text.Split('\n'))
        {
            _text.Append(' ', line.Length == 0 ? 0 : 4 * _depth).Append(line).Append('\n');
        }

        _atBlockStart = false;
    }

    public void Lines(IEnumerable<string> lines)
    {
        foreach (string line in lines)
        {
            Line(line);
        }
    }

    /// <summary>Writes text after a blank line, unless it is the first in its block.</summary>
    public void Paragraph(string text)
    {
        if (!_atBlockStart)
        {
            _text.Append('\n');
        }

        Line(text);
    }

    public void Open()
    {
        Line("{");
        _depth++;
        _atBlockStart = true;
    }

    public void Close()
    {
        _depth--;
        Line("}");
    }

    public void Block(IEnumerable<string> statements)
    {
        Open();
        Lines(statements);
        Close();
    }

    public override string ToString() => _text.ToString().TrimEnd('\n');
}
