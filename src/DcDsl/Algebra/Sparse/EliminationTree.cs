using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// For each step of an elimination: its column, the first later step that it updates (or −1), and how many it updates.
/// </summary>
internal sealed record EliminationTree(int[] Order, int[] Parents, int[] Counts)
{
    /// <summary>The tree, or null as soon as the factor has too many entries.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static EliminationTree? Build(ColumnGraph graph, int[] order, long mostEntries)
    {
        int count = order.Length;
        int[] steps = new int[count], parents = new int[count], counts = new int[count], seenBy = new int[count];
        for (int step = 0; step < count; step++)
        {
            steps[order[step]] = step;
        }

        long entries = count;
        for (int step = 0; step < count && entries <= mostEntries; step++)
        {
            // A step is updated by all that lie on the paths up to it from its earlier neighbours.
            parents[step] = -1;
            foreach (int neighbour in graph[order[step]])
            {
                for (int k = steps[neighbour]; k < step && seenBy[k] != step; k = parents[k])
                {
                    seenBy[k] = step;
                    counts[k]++;
                    entries++;
                    if (parents[k] < 0)
                    {
                        parents[k] = step;
                    }
                }
            }
        }

        return entries <= mostEntries ? new(order, parents, counts) : null;
    }
}
