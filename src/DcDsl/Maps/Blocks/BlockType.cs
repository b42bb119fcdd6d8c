using System.ComponentModel;

namespace DcDsl.CompilerServices;

/// <summary>A struct that names unknowns, and how many of it x holds.</summary>
/// <param name="name">The argument that gives the count, for errors.</param>
/// <param name="count">The number of blocks.</param>
/// <param name="type">The struct.</param>
/// <param name="size">Its doubles.</param>
/// <param name="spheres">The stretches of them that are kept on the unit sphere.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public sealed class BlockType(string name, int count, Type type, int size, params (int First, int Size)[] spheres)
{
    internal string Name => name;

    internal int Count { get; } = Require.AtLeast(count, 1, name);

    internal Type Type => type;

    internal int Size => size;

    internal (int First, int Size)[] Spheres => spheres;
}
