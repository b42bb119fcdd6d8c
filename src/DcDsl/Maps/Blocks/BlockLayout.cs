using DcDsl.CompilerServices;

namespace DcDsl.Maps;

/// <summary>How x is made of blocks: type after type, and block after block.</summary>
internal sealed class BlockLayout
{
    private readonly int[] _firsts;

    public BlockLayout(BlockType[] types)
    {
        (Types, _firsts) = (types, new int[types.Length + 1]);
        for (int k = 0; k < types.Length; k++)
        {
            int most = (Column.MostEntries - _firsts[k]) / types[k].Size;
            _firsts[k + 1] = types[k].Count <= most
                ? _firsts[k] + (types[k].Count * types[k].Size)
                : throw Require.Range(types[k].Name, $"at most {most}", types[k].Count);
        }
    }

    public BlockType[] Types { get; }

    public int Unknowns => _firsts[^1];

    /// <summary>The place in x of a block of the k-th type.</summary>
    public int First(int type, int block) => _firsts[type] + (block * Types[type].Size);

    /// <summary>The place of every block, then of each further unknown as a block of its own, and the end.</summary>
    public int[] Starts(int unknowns) =>
    [
        .. Types.SelectMany((type, k) => Enumerable.Range(0, type.Count).Select(block => First(k, block))),
        .. Enumerable.Range(Unknowns, unknowns - Unknowns + 1),
    ];

    /// <summary>Every stretch of x that is kept on the unit sphere.</summary>
    public (int First, int Size)[] Spheres() =>
    [
        .. from k in Enumerable.Range(0, Types.Length)
           where Types[k].Spheres.Length > 0
           from block in Enumerable.Range(0, Types[k].Count)
           from sphere in Types[k].Spheres
           select (First(k, block) + sphere.First, sphere.Size),
    ];
}
