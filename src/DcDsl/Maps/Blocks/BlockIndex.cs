using System.ComponentModel;
using DcDsl.Maps;

namespace DcDsl.CompilerServices;

/// <summary>A column that picks one block for each row.</summary>
/// <param name="name">The argument's name, for errors.</param>
/// <param name="blocks">The blocks, counted from 0.</param>
/// <param name="type">Which of the problem's types of block they are of.</param>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly struct BlockIndex(string name, int[] blocks, int type)
{
    internal string Name { get; } = name;

    internal int[] Blocks { get; } = [.. blocks ?? throw new ArgumentNullException(name)];

    internal int Type => type;

    internal BlockIndex Sample(int[] rows)
    {
        int[] all = Blocks;
        return new(Name, Array.ConvertAll(rows, row => all[row]), type);
    }

    /// <summary>Checks the blocks, and returns the place of each in x, in pinned memory.</summary>
    internal int[] Locate(BlockLayout layout, int rows)
    {
        Require.Length(Blocks.Length, rows, Name);
        BlockType kind = layout.Types[type];
        int[] firsts = GC.AllocateUninitializedArray<int>(rows, pinned: true);
        for (int i = 0; i < rows; i++)
        {
            firsts[i] = (uint)Blocks[i] < kind.Count ? layout.First(type, Blocks[i]) : throw OutOfRange(i, kind);
        }

        return firsts;
    }

    private ArgumentOutOfRangeException OutOfRange(int row, BlockType kind) => new(
        Name,
        Require.Text($"{Name}[{row}] is {Blocks[row]}, but must be from 0 to {kind.Count - 1}, ") +
        Require.Text($"as {kind.Name} is {kind.Count}."));
}
