using DcDsl.Cli.Output;

namespace DcDsl.Cli;

/// <summary>The standard streams of one run.</summary>
internal sealed record Terminal(Stream In, Stream Out, TextWriter Error)
{
    /// <summary>Whether a person is watching standard output, so that it may be styled and wrapped.</summary>
    public bool OutIsScreen { get; init; }

    /// <summary>Whether a person is watching standard error, so that a line on it may be redrawn.</summary>
    public bool ErrorIsScreen { get; init; }

    /// <summary>Stops a solve, as Ctrl-C does.</summary>
    public CancellationToken Interrupt { get; init; }

    /// <summary>Says how something was understood.</summary>
    public void Note(string message) => Say("note", message);

    public void Warn(string message) => Say("warning", message);

    public void Fail(string message) => Say("error", message);

    /// <summary>Opens a file for reading, or standard input for <c>-</c>.</summary>
    public Stream OpenInput(string path)
    {
        if (path == "-")
        {
            return In;
        }

        if (Directory.Exists(path))
        {
            throw new InputException($"{path} is a folder, not a file.");
        }

        return File.Exists(path)
            ? new FileStream(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite, bufferSize: 0)
            : throw new InputException($"There is no file '{path}'.");
    }

    /// <summary>What messages call an input.</summary>
    public static string NameOf(string path) => path == "-" ? "standard input" : path;

    private void Say(string kind, string message) => Error.WriteLine($"{kind}: {SafeText.ForTerminal(message)}");
}
