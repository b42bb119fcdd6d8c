using System.CommandLine;

namespace DcDsl.Cli.Commands;

/// <summary>A command that reads files, and gives its result as a table, as JSON or in a file.</summary>
internal abstract class FileCommand(string name, string summary, string objective, string example)
    : Command(name, summary)
{
    /// <summary>What the command works out, and an example, for its own page of help.</summary>
    public string Details => $"{Description}\n{objective}\n\nExample:\n  dcdsl {Name} {example}";

    protected Option<string?> Out { get; } = Make.Text("--out", "FILE", "");

    protected Option<bool> Json { get; } = Make.Flag("--json", "Write JSON, and nothing else, to standard output.");

    public virtual void Execute(ParseResult arguments, Terminal terminal)
    {
        using var run = new Run(arguments, terminal, Inputs(arguments), [Out], arguments.GetValue(Json));
        Execute(run);
    }

    /// <summary>The paths of the files that the command reads.</summary>
    protected abstract string?[] Inputs(ParseResult arguments);

    protected abstract void Execute(Run run);
}
