using System.Text;
using DcDsl.Cli.Files;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Tests;

/// <summary>Reads text through the tool's reader.</summary>
internal static class Reading
{
    public static Terminal Quiet => new(Stream.Null, Stream.Null, TextWriter.Null);

    public static TableSource Source(byte[] bytes, ReadOptions? options = null) =>
        TableSource.Open(Quiet, new InputFile("t.csv", new MemoryStream(bytes)), options ?? new ReadOptions());

    public static (string Names, double[] Values) All(string text, ReadOptions? options = null, bool gaps = false) =>
        All(Encoding.UTF8.GetBytes(text), options, gaps);

    /// <summary>The names, joined by bars, and the values of all columns of numbers.</summary>
    public static (string Names, double[] Values) All(byte[] bytes, ReadOptions? options = null, bool gaps = false)
    {
        using Table table = new(Source(bytes, options), options ?? new ReadOptions(), Quiet);
        var all = new Selection(table.NumericColumns()) { Gaps = gaps ? Gaps.Keep : Gaps.Refuse };
        table.Read(all);
        return (string.Join('|', all.Columns.Select(column => column.Name)), all.Values.Take());
    }

    public static string Fault(Action read) => Assert.Throws<InputException>(read).Message;
}
