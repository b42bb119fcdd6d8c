using System.CommandLine;
using DcDsl.Cli.Solving;

namespace DcDsl.Cli.Commands;

/// <summary>An option whose value is a penalty.</summary>
internal sealed class PenaltyOption : Option<string?>
{
    private readonly string? fallback;
    private readonly string[] allowed;

    public PenaltyOption(string name, string description, string? fallback, string[]? allowed = null)
        : base(name)
    {
        (this.fallback, this.allowed) = (fallback, allowed ?? PenaltySyntax.General);
        HelpName = "P";
        Description =
            $"{description}: {PenaltySyntax.Describe(this.allowed)}. Each takes lambda, as in l1:lambda=0.5." +
            (fallback is null ? "" : $" [default: {fallback}]");
    }

    public bool StatesLambda(ParseResult arguments) =>
        arguments.GetValue(this)?.Contains("lambda", StringComparison.OrdinalIgnoreCase) == true;

    /// <summary>The penalty given, or the default, or else none.</summary>
    public PenaltyChoice Read(ParseResult arguments) =>
        (arguments.GetValue(this) ?? fallback) is { } text
            ? PenaltySyntax.Parse(Name, text, allowed)
            : PenaltySyntax.None;
}
