namespace DcDsl.Models;

/// <summary>A column that a <see cref="SavedModel"/> predicts from: numbers, or the levels of a category.</summary>
public sealed class ModelColumn
{
    /// <summary>A column of numbers, which is one feature.</summary>
    public ModelColumn(string name)
    {
        ArgumentException.ThrowIfNullOrEmpty(name);
        Name = name;
    }

    /// <summary>A category. The first level is the baseline, and each other is a feature of 0 and 1.</summary>
    public ModelColumn(string name, IEnumerable<string> levels)
        : this(name)
    {
        ArgumentNullException.ThrowIfNull(levels);
        string[] given = [.. levels];
        Levels = given.Length > 0 && Array.IndexOf(given, null) < 0 && given.Distinct().Count() == given.Length
            ? given.AsReadOnly()
            : throw new ArgumentException($"'{name}' needs one level or more, all different.", nameof(levels));
    }

    /// <summary>The name by which the column is found in new data.</summary>
    public string Name { get; }

    /// <summary>The levels, with the baseline first; null for a column of numbers.</summary>
    public IReadOnlyList<string>? Levels { get; }

    internal int Features => Levels is null ? 1 : Levels.Count - 1;
}
