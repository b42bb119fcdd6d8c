using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

// An analysis of blocks, turned into one of their columns.
internal sealed partial class FrontTree
{
    [MethodImpl(Compile.HotLoop)]
    private FrontTree(FrontTree blocks, int[] sizes, int[] firsts, Front[] fronts, FactorCost cost, int memory)
    {
        (Fronts, Cost, Memory) = (fronts, cost, memory);
        (Rows, RowStarts, Sources, Slots) = (blocks.Rows, blocks.RowStarts, blocks.Sources, blocks.Slots);
        (int patterns, Widest) = LayOut(fronts);
        (Pattern, Places) = (new(patterns), new(patterns));
        foreach (ref Front front in blocks.Fronts.AsSpan())
        {
            foreach (int block in blocks.Pattern.Span(front.PatternAt, front.Pivots))
            {
                (firsts[block], Columns) = (Columns, Columns + sizes[block]);
            }
        }

        // Parents go first, and leave the place of each block's first column where their children look it up.
        for (int index = fronts.Length - 1; index >= 0; index--)
        {
            ref Front front = ref blocks.Fronts[index];
            IndexList members = blocks.Pattern.From(front.PatternAt), offsets = blocks.Places.From(front.PatternAt);
            IndexList above = blocks.Places.From(front.Parent < 0 ? 0 : blocks.Fronts[front.Parent].PatternAt);
            IndexList columns = Pattern.From(fronts[index].PatternAt), places = Places.From(fronts[index].PatternAt);
            for (int k = 0, at = 0; k < front.Size; k++)
            {
                int first = firsts[members[k]], place = k < front.Pivots ? 0 : above[offsets[k]];
                offsets[k] = at;
                for (int end = at + sizes[members[k]]; at < end; at++)
                {
                    (columns[at], places[at]) = (first++, place++);
                }
            }

            for (int at = RowStarts[front.FirstRow]; at < RowStarts[front.EndRow]; at++)
            {
                Slots[at] = offsets[Slots[at]];
            }
        }
    }

    /// <summary>
    /// Makes several columns of each one, numbered in order of elimination. A slot then holds the place of the first of
    /// them. Returns null if the cost passes the limit; otherwise this analysis is spoilt.
    /// </summary>
    /// <param name="sizes">How many columns each becomes.</param>
    /// <param name="firsts">Receives the first of them.</param>
    /// <param name="limit">The most that the factor may cost.</param>
    [MethodImpl(Compile.HotLoop)]
    public FrontTree? Expand(int[] sizes, int[] firsts, FactorCost limit)
    {
        Front[] fronts = [.. Fronts];
        for (int index = 0; index < fronts.Length; index++)
        {
            ref Front front = ref fronts[index];
            (int size, int pivots) = (0, 0);
            for (int k = 0; k < front.Size; k++)
            {
                size += sizes[Pattern[front.PatternAt + k]];
                pivots = k < front.Pivots ? size : pivots;
            }

            (front.Size, front.Pivots) = (size, pivots);
            front.IsThin = front.FirstBelow == index && size - pivots > Math.Max(pivots, Front.WidestNarrow);
        }

        FactorCost cost = default;
        return Fit(fronts, ref cost, limit) is { } memory ? new(this, sizes, firsts, fronts, cost, memory) : null;
    }
}
