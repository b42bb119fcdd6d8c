using System.Text;

namespace DcDsl.Cli.Tables;

/// <summary>Finds the encoding of a text file.</summary>
internal static class TextEncodings
{
    public static Encoding Western => Named("windows-1252");

    /// <summary>
    /// By byte-order mark or the pattern of zero bytes; else UTF-8 if it mostly is; else Windows-1252.
    /// </summary>
    public static Encoding Detect(ReadOnlySpan<byte> start) => start switch
    {
        [0xFF, 0xFE, 0, 0, ..] => Encoding.UTF32,
        [0, 0, 0xFE, 0xFF, ..] => new UTF32Encoding(bigEndian: true, byteOrderMark: true),
        [0xFF, 0xFE, ..] or [> 0, 0, > 0, 0, ..] => Encoding.Unicode,
        [0xFE, 0xFF, ..] or [0, > 0, 0, > 0, ..] => Encoding.BigEndianUnicode,
        [0xEF, 0xBB, 0xBF, ..] => MostlyUtf8(),
        _ => IsUtf8(start) ? MostlyUtf8() : Western,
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

    private static Encoding MostlyUtf8() =>
        Encoding.GetEncoding("utf-8", EncoderFallback.ReplacementFallback, new WesternFallback());

    // The block may end in the middle of a character, and one stray byte should not garble all the rest.
    private static bool IsUtf8(ReadOnlySpan<byte> start)
    {
        if (Ascii.IsValid(start))
        {
            return true;
        }

        char[] text = new char[start.Length];
        Encoding.UTF8.GetDecoder().GetChars(start, text, flush: false);
        return 2 * text.Count('\uFFFD') <= text.Count(character => !char.IsAscii(character));
    }
}
