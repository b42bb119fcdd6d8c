using System.ComponentModel;
using DcDsl.CompilerServices;

namespace DcDsl;

// What the unknowns are called.
public abstract partial class Problem
{
    private string[][] _fields = [];

    /// <summary>
    /// A name for each unknown, from the struct that holds it: <c>Rate</c> in a curve, and <c>Pose[3].X</c> among
    /// blocks. Any other is <c>x0</c>, <c>x1</c> and so on, or <c>intercept</c>.
    /// </summary>
    public IReadOnlyList<string> UnknownNames => field ??= [.. Names()];

    /// <summary>For generated code: the fields of each type of block, or else those of a curve.</summary>
    [EditorBrowsable(EditorBrowsableState.Never)]
    protected void NameFields(params string[][] fields) => _fields = fields;

    private IEnumerable<string> Names()
    {
        BlockType[] types = Evaluator.Domain.Layout?.Types ?? [];
        string[] known = types is [] or [{ Count: 1 }]
            ? [.. _fields.SelectMany(fields => fields)]
            : [.. types.Zip(_fields).SelectMany(pair => OfBlocks(pair.First, pair.Second))];
        return Enumerable.Range(0, Unknowns).Select(j =>
            j < known.Length ? known[j] : j < Evaluator.Features ? Require.Text($"x{j}") : "intercept");

        static IEnumerable<string> OfBlocks(BlockType type, string[] fields) => Enumerable.Range(0, type.Count)
            .SelectMany(block => fields.Select(name => Require.Text($"{type.Type.Name}[{block}].{name}")));
    }
}
