namespace DcDsl.Cli;

/// <summary>A fault in the user's files or options. The tool prints the message and exits with 2.</summary>
internal sealed class InputException(string message) : Exception(message)
{
    /// <summary>A fault on one line of a file.</summary>
    public static InputException At(string file, int line, string fault) => new($"{file}, line {line}: {fault}");
}
