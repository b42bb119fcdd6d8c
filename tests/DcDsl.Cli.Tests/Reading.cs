using System.Text;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Tests;

/// <summary>Reads text through the tool's reader.</summary>
internal static class Reading
{
    public static Terminal Quiet => new(Stream.Null, Stream.Null, TextWriter.Null);

    public static TextSource Source(string text) => Source(Encoding.UTF8.GetBytes(text));

    public static TextSource Source(byte[] bytes, Encoding? encoding = null) =>
        new("t.csv", new MemoryStream(bytes), encoding);

    public static (string Names, double[] Values) All(string text, ReadOptions? options = null, bool gaps = false) =>
        All(Encoding.UTF8.GetBytes(text), options, gaps);

    /// <summary>The names, joined by bars, and the values of all columns of numbers.</summary>
    public static (string Names, double[] Values) All(byte[] bytes, ReadOptions? options = null, bool gaps = false)
    {
        using TextSource source = Source(bytes, options?.Encoding);
        var table = new Table(source, options ?? new ReadOptions(), Quiet);
        var all = new Selection(table.NumericColumns()) { AllowsGaps = gaps };
        table.Read(all);
        return (string.Join('|', all.Columns.Select(column => column.Name)), all.Values.Take());
    }

    public static string Fault(Action read) => Assert.Throws<InputException>(read).Message;
}
