using System.Text;

namespace DcDsl.Cli.Tables;

/// <summary>
/// Reads the bytes that are not UTF-8 as Windows-1252, so that it does not matter how far into a file the first is.
/// </summary>
internal sealed class WesternFallback : DecoderFallback
{
    // The longest beginning of a character of UTF-8.
    public override int MaxCharCount => 3;

    public override DecoderFallbackBuffer CreateFallbackBuffer() => new Buffer();

    private sealed class Buffer : DecoderFallbackBuffer
    {
        private readonly Encoding western = TextEncodings.Western;
        private string text = "";
        private int next;

        public override int Remaining => text.Length - next;

        public override bool Fallback(byte[] bytesUnknown, int index)
        {
            (text, next) = (western.GetString(bytesUnknown), 0);
            return true;
        }

        public override char GetNextChar() => next < text.Length ? text[next++] : '\0';

        public override bool MovePrevious() => next > 0 && --next >= 0;
    }
}
