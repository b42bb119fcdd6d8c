using System.Runtime.InteropServices;

namespace DcDsl.Cli.Tables;

/// <summary>The dates or names of a table's rows, kept in one buffer to be written beside the results.</summary>
internal sealed class RowNames(Column column)
{
    private readonly List<char> text = [];
    private readonly List<int> starts = [0];

    public Column Column => column;

    public string this[int row] => CollectionsMarshal.AsSpan(text)[starts[row]..starts[row + 1]].ToString();

    public void Add(ReadOnlySpan<char> name)
    {
        text.AddRange(name);
        starts.Add(text.Count);
    }
}
