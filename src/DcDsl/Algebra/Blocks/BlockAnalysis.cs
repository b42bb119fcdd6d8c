using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The fronts of a block matrix with some of its patches, found on the graph of its blocks.</summary>
/// <param name="Patches">The patches. They are the rows of the tree, each with an entry for its two blocks.</param>
/// <param name="Tree">The fronts.</param>
/// <param name="Firsts">The first column of each block.</param>
internal sealed record BlockAnalysis(Patch[] Patches, FrontTree Tree, int[] Firsts)
{
    // A block goes first if each neighbour has this many times its degree, as a point among cameras. Minimum degree
    // would take it too, but would scan those neighbours' long lists each time, which makes a bundle take up
    // to 1.5 times as long.
    private const int HubOverLeaf = 4;

    // Each try at a factor of separate clusters makes them this many times smaller.
    private const int ClusterFall = 4;

    /// <summary>The analysis, or null if the factor would pass the limit.</summary>
    /// <param name="patches">None is between a block and itself.</param>
    /// <param name="sizes">The columns of each block.</param>
    /// <param name="limit">The most that the factor may cost.</param>
    [MethodImpl(Compile.HotLoop)]
    public static BlockAnalysis? Of(Patch[] patches, int[] sizes, FactorCost limit)
    {
        int[] starts = new int[patches.Length + 1], ends = new int[2 * patches.Length], firsts = new int[sizes.Length];
        for (int k = 0; k < patches.Length; k++)
        {
            (ends[2 * k], ends[(2 * k) + 1], starts[k + 1]) = (patches[k].Row, patches[k].Column, 2 * (k + 1));
        }

        SparseRows rows = new(sizes.Length, starts, ends, []);
        long least = sizes.Min();
        FactorCost ofBlocks = new((limit.Entries / (least * least)) + sizes.Length, limit.Work / Math.Pow(least, 3));
        return ColumnGraph.Build(rows, ofBlocks.Entries) is { } graph
            && Order(graph, ofBlocks) is { } order
            && EliminationTree.Build(graph, order, ofBlocks.Entries) is { } steps
            && FrontTree.Build(rows, steps, default, ofBlocks)?.Expand(sizes, firsts, limit) is { } tree
            ? new(patches, tree, firsts)
            : null;
    }

    /// <summary>
    /// The analysis of clusters of neighbouring blocks, as large as the limit allows, without the patches between them.
    /// That part of a positive definite matrix is one too.
    /// </summary>
    public static BlockAnalysis OfClusters(Patch[] patches, int[] sizes, FactorCost limit)
    {
        for (int most = sizes.Length / ClusterFall; most > 1; most /= ClusterFall)
        {
            if (Of(WithinClusters(patches, sizes.Length, most), sizes, limit) is { } analysis)
            {
                return analysis;
            }
        }

        return Of([], sizes, new(FrontTree.MostNumbers, double.PositiveInfinity))
            ?? throw new InsufficientMemoryException("The blocks on the diagonal do not fit an array.");
    }

    private static Patch[] WithinClusters(Patch[] patches, int count, int most)
    {
        // A root holds minus the size of its cluster.
        int[] parents = new int[count];
        Array.Fill(parents, -1);
        foreach (Patch patch in patches)
        {
            (int a, int b) = (Root(patch.Row), Root(patch.Column));
            (a, b) = parents[a] <= parents[b] ? (a, b) : (b, a);
            if (a != b && -parents[a] - parents[b] <= most)
            {
                (parents[a], parents[b]) = (parents[a] + parents[b], a);
            }
        }

        return Array.FindAll(patches, patch => Root(patch.Row) == Root(patch.Column));

        int Root(int block) => parents[block] < 0 ? block : Root(parents[block]);
    }

    /// <summary>
    /// The leaves, which makes a Schur complement of the rest, and then that in a minimum-degree order.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static int[]? Order(ColumnGraph graph, FactorCost limit)
    {
        bool[] isLeaf = new bool[graph.Count];
        int covered = 0;
        for (int block = 0; block < graph.Count; block++)
        {
            isLeaf[block] = true;
            foreach (int other in graph[block])
            {
                isLeaf[block] &= graph[other].Length >= HubOverLeaf * graph[block].Length;
            }

            covered += isLeaf[block] ? graph[block].Length : 0;
        }

        // A second graph is not worth making unless the leaves have half of the patches.
        if (4L * covered < graph.Neighbours.Length)
        {
            return MinimumDegree.Order(graph, default, limit);
        }

        (List<int> starts, List<int> members) = ([0], new(graph.Neighbours.Length));
        for (int block = 0; block < graph.Count; block++)
        {
            if (isLeaf[block])
            {
                members.AddRange(graph[block]);
                starts.Add(members.Count);
                continue;
            }

            foreach (int other in graph[block])
            {
                if (other > block && !isLeaf[other])
                {
                    members.AddRange(block, other);
                    starts.Add(members.Count);
                }
            }
        }

        return ColumnGraph.Build(new(graph.Count, [.. starts], [.. members], []), limit.Entries) is { } rest
            && MinimumDegree.Order(rest, default, limit) is { } order
            ? [.. Array.FindAll(order, block => isLeaf[block]), .. Array.FindAll(order, block => !isLeaf[block])]
            : null;
    }
}
