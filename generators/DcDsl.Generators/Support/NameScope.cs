using Microsoft.CodeAnalysis.CSharp;

namespace DcDsl.Generators.Support;

/// <summary>Hands out identifiers that differ from each other and from the names that were taken before.</summary>
internal sealed class NameScope(IEnumerable<string> taken)
{
    private readonly HashSet<string> _taken = [.. taken];
    private readonly Dictionary<string, int> _counters = [];

    public static string Escape(string name) =>
        SyntaxFacts.GetKeywordKind(name) == SyntaxKind.None ? name : "@" + name;

    public static string Camel(string name) =>
        name.Length == 0 ? name : char.ToLowerInvariant(name[0]) + name.Substring(1);

    public static string Pascal(string name) =>
        name.Length == 0 ? name : char.ToUpperInvariant(name[0]) + name.Substring(1);

    public NameScope Copy() => new(_taken);

    public NameScope With(IEnumerable<string> more) => new(_taken.Concat(more));

    public bool IsTaken(string name) => _taken.Contains(name);

    /// <summary>The wanted name if it is free, and otherwise that name with a number.</summary>
    public string Claim(string wanted)
    {
        string name = wanted;
        for (int suffix = 2; !_taken.Add(name); suffix++)
        {
            name = wanted + Literals.Of(suffix);
        }

        return Escape(name);
    }

    /// <summary>The next free one of prefix0, prefix1, and so on.</summary>
    public string Next(string prefix)
    {
        _counters.TryGetValue(prefix, out int index);
        while (!_taken.Add(prefix + Literals.Of(index)))
        {
            index++;
        }

        _counters[prefix] = index;
        return prefix + Literals.Of(index);
    }
}
