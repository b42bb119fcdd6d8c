using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>Cuts an elimination tree into paths, each of which is eliminated in one front.</summary>
internal static class Supernodes
{
    // A front costs about as much to set up and hand on as this many stored zeros do to carry.
    private const int FreeZeros = 6;

    // Handing on an entry is several times slower than a SIMD update of it, so a front may store a zero for every so
    // many entries that it would otherwise hand on.
    private const int HandedPerZero = 4;

    // Every solve reads the zeros too, so beyond the free ones they are at most one entry in this many.
    private const int EntriesPerZero = 4;

    /// <summary>The fronts with their sizes and family, children first, and the columns in that order.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static (Front[] Fronts, int[] Order) Find(EliminationTree tree)
    {
        (int[] order, int[] parents, int[] counts) = tree;
        Path[] paths = Grow(parents, counts);
        int total = 0;
        for (int step = 0; step < paths.Length; step++)
        {
            ref Path path = ref paths[step];
            int own = path.IsContinued ? 0 : 1;
            total += own;
            path.Fronts += own;
            if (parents[step] >= 0)
            {
                paths[parents[step]].Fronts += path.Fronts;
            }
        }

        var fronts = new Front[total];
        int[] tops = Arrange(tree, paths, fronts), sorted = new int[order.Length];
        for (int index = 0, at = 0; index < total; index++)
        {
            at += fronts[index].Pivots;
            for (int k = 1, step = tops[index]; k <= fronts[index].Pivots; k++, step = paths[step].Widest - 1)
            {
                sorted[at - k] = order[step];
            }
        }

        return (fronts, sorted);
    }

    /// <summary>Lets each step continue the path of its widest child, unless that stores too many zeros.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static Path[] Grow(int[] parents, int[] counts)
    {
        var paths = new Path[parents.Length];
        for (int step = 0; step < paths.Length; step++)
        {
            ref Path path = ref paths[step];
            path.Pivots = 1;
            if (path.Widest > 0)
            {
                ref Path child = ref paths[path.Widest - 1];
                long handed = counts[path.Widest - 1], added = child.Pivots * (counts[step] + 1 - handed);
                long zeros = child.Zeros + added, pivots = child.Pivots + 1;
                long entries = (pivots * counts[step]) + (pivots * (pivots + 1) / 2);
                bool isCheap = added * HandedPerZero <= handed * (handed + 1) / 2 && zeros * EntriesPerZero <= entries;
                if (added == 0 || zeros <= FreeZeros || isCheap)
                {
                    (child.IsContinued, path.Pivots, path.Zeros) = (true, (int)pivots, (int)zeros);
                }
            }

            if (parents[step] >= 0)
            {
                ref int widest = ref paths[parents[step]].Widest;
                widest = widest == 0 || counts[step] >= counts[widest - 1] ? step + 1 : widest;
            }
        }

        return paths;
    }

    /// <summary>
    /// Numbers the fronts in postorder, and returns their last steps. A front takes memory once its first child is
    /// done, so putting the largest subtree first keeps only about log n of them open.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static int[] Arrange(EliminationTree tree, Path[] paths, Front[] fronts)
    {
        int[] parents = tree.Parents, owners = new int[paths.Length], largest = new int[paths.Length];
        for (int step = paths.Length - 1; step >= 0; step--)
        {
            owners[step] = paths[step].IsContinued ? owners[parents[step]] : step;
            largest[step] = -1;
            if (!paths[step].IsContinued && parents[step] >= 0)
            {
                ref int best = ref largest[owners[parents[step]]];
                best = best < 0 || paths[step].Fronts > paths[best].Fronts ? step : best;
            }
        }

        int[] tops = new int[fronts.Length], ends = new int[fronts.Length], numbers = new int[paths.Length];
        for (int step = paths.Length - 1, rootsEnd = fronts.Length; step >= 0; step--)
        {
            ref Path path = ref paths[step];
            if (path.IsContinued)
            {
                continue;
            }

            int owner = parents[step] < 0 ? -1 : owners[parents[step]], parent = owner < 0 ? -1 : numbers[owner];
            int first = owner < 0 ? rootsEnd -= path.Fronts
                : largest[owner] == step ? fronts[parent].FirstBelow
                : ends[parent] -= path.Fronts;
            int index = numbers[step] = first + path.Fronts - 1, size = path.Pivots + tree.Counts[step];
            fronts[index] = new Front { Size = size, Pivots = path.Pivots, Parent = parent, FirstBelow = first };
            (tops[index], ends[index]) = (step, index);
        }

        return tops;
    }

    /// <summary>The path that reaches up to a step.</summary>
    private struct Path
    {
        public int Pivots, Zeros;

        // One more than the child that updates the most steps, or 0.
        public int Widest;

        // The paths that end in the step's subtree.
        public int Fronts;

        public bool IsContinued;
    }
}
