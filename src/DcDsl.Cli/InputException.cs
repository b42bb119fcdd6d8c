namespace DcDsl.Cli;

/// <summary>A fault in the user's files or options. The tool prints the message and exits with 2.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>A fault on one line of a file.</summary>
    public static InputException At(string file, int line, string fault) => new($"{file}, line {line}: {fault}");

    public static InputException Damaged(string file) => new($"{file} is damaged or cut short, and cannot be decoded.");

    /// <summary>Calls a library's decoder, which answers a damaged file with exceptions of any type.</summary>
    public static T Decoding<T>(string file, Func<T> decode)
    {
        try
        {
            return decode();
        }
        catch (Exception exception) when (exception is not InputException)
        {
            throw exception switch
            {
                OutOfMemoryException => new($"{file} is damaged, or too large for this machine's memory."),
                NotSupportedException => new($"{file} is damaged, or uses what cannot be read: {exception.Message}"),
                _ => Damaged(file),
            };
        }
    }
}
