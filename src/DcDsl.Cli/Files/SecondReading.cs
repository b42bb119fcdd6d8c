namespace DcDsl.Cli.Files;

/// <summary>Reads an input once more from its start, packed or not, and leaves it where it was.</summary>
internal static class SecondReading
{
    /// <summary>Whether a test holds of the whole input. False for a pipe, or at most so many bytes.</summary>
    public static bool Finds(Stream stream, long bytes, Func<Stream, bool> test)
    {
        var unpacked = (stream as PeekedStream)?.Rest as UnpackedStream;
        Stream file = unpacked?.Packed ?? stream;
        if (!file.CanSeek || file.Length * (unpacked is null ? 1 : UnpackedStream.GreatestRatio) <= bytes)
        {
            return false;
        }

        long position = file.Position;
        file.Position = 0;
        using UnpackedStream? again = unpacked?.Again();
        bool holds = test(again ?? file);
        file.Position = position;
        return holds;
    }
}
