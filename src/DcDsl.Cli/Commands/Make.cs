using System.CommandLine;
using System.CommandLine.Parsing;
using DcDsl.Cli.Tables;

namespace DcDsl.Cli.Commands;

/// <summary>Makes options that check their values and say what they take.</summary>
internal static class Make
{
    public static Option<string?> Text(string name, string value, string description, bool required = false) =>
        new(name) { HelpName = value, Description = description, Required = required };

    public static Option<bool> Flag(string name, string description) =>
        new(name) { Description = description, Arity = ArgumentArity.Zero };

    public static Option<bool> DropMissing(string what) =>
        Flag("--drop-missing", $"Leave out the rows that have {what}.");

    public static Option<int?> Whole(
        string name, string value, string description, int least, int most = int.MaxValue) =>
        Parsed<int?>(name, value, description, $"a whole number from {least} to {most}", text =>
            NumberSyntax.TryParsePlain(text, out double number) && double.IsInteger(number) && number >= least
                && number <= most
                ? (int)number
                : null);

    public static Option<double?> Number(string name, string value, string description, bool allowsZero) =>
        Parsed(name, value, description, allowsZero ? "a number, 0 or more" : "a number above 0", text =>
            NotNegative(text) is { } number && (allowsZero || number > 0) ? number : (double?)null);

    public static Option<double[]?> Numbers(string name, string value, string description) =>
        Parsed(name, value, description, "numbers, 0 or more, with commas between", text =>
            Array.ConvertAll(text.Split(','), NotNegative) is var numbers && !numbers.Contains(null)
                ? numbers.OfType<double>().ToArray()
                : null);

    /// <summary>An option that takes one of some words, in any letter case, and gives its value.</summary>
    public static Option<T?> Choice<T>(string name, string description, params (string Word, T Value)[] choices)
        where T : struct
    {
        string[] words = [.. choices.Select(choice => choice.Word)];
        return Parsed<T?>(name, string.Join('|', words), description, $"one of: {string.Join(", ", words)}", text =>
            Array.FindIndex(choices, choice => text.Equals(choice.Word, StringComparison.OrdinalIgnoreCase)
                || text == choice.Value.ToString()) is >= 0 and int index ? choices[index].Value : null);
    }

    /// <summary>An option that may be given many times. Its parser returns null for a bad value.</summary>
    public static Option<T[]?> Repeated<T>(
        string name, string value, string description, string rule, Func<string, T?> parse)
        where T : class =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.OneOrMore,
            CustomParser = result =>
                [.. result.Tokens.Select(token => Check(result, name, token.Value, rule, parse)).OfType<T>()],
        };

    public static Argument<string> File(string name, string description) =>
        new(name) { Description = $"{description}, or - for standard input." };

    private static double? NotNegative(string text) =>
        NumberSyntax.TryParsePlain(text.AsSpan().Trim(), out double number) && number is >= 0 and <= double.MaxValue
            ? number
            : null;

    private static Option<T> Parsed<T>(
        string name, string value, string description, string rule, Func<string, T> parse) =>
        new(name)
        {
            HelpName = value,
            Description = description,
            Arity = ArgumentArity.ExactlyOne,
            CustomParser = result => Check(result, name, result.Tokens[0].Value, rule, parse),
        };

    private static T Check<T>(ArgumentResult result, string name, string text, string rule, Func<string, T> parse)
    {
        T parsed = parse(text);
        if (parsed is null)
        {
            result.AddError($"{name} is '{text}', but must be {rule}.");
        }

        return parsed;
    }
}
