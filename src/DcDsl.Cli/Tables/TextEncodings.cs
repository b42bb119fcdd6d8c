using System.Buffers;
using System.Text;
using System.Text.Unicode;

namespace DcDsl.Cli.Tables;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncodings
{
    /// <summary>
    /// By byte-order mark or the pattern of zero bytes; else UTF-8 if it is valid; else Windows-1252.
    /// </summary>
    public static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => Encoding.UTF8,
        _ => IsUtf8(start) ? Encoding.UTF8 : Named("windows-1252"),
    };

    /// <summary>The encoding with this name or code page number.</summary>
    public static Encoding Named(string name)
    {
        Encoding.RegisterProvider(CodePagesEncodingProvider.Instance);
        try
        {
            return int.TryParse(name, out int page) ? Encoding.GetEncoding(page) : Encoding.GetEncoding(name);
        }
        catch (Exception exception) when (exception is ArgumentException or NotSupportedException)
        {
            throw new InputException(
                $"--encoding: '{name}' is unknown. Some names: utf-8, utf-16, windows-1250, windows-1251, shift_jis.");
        }
    }

    // The block may end in the middle of a character.
    private static bool IsUtf8(ReadOnlySpan<byte> start) =>
        Utf8.IsValid(start)
        || Utf8.ToUtf16(
            start, new char[start.Length], out _, out _, replaceInvalidSequences: false, isFinalBlock: false)
        != OperationStatus.InvalidData;
}
