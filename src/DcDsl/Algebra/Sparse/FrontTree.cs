using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The symbolic analysis: the fronts, and where in them each entry of A and of a child belongs.</summary>
internal sealed partial class FrontTree
{
    /// <summary>The most numbers in a factor or in working memory. Twice as many still fit in an array.</summary>
    public const int MostNumbers = 1_000_000_000;

    [MethodImpl(Compile.HotLoop)]
    private FrontTree(SparseRows rows, Front[] fronts, int[] order, FactorCost cost, int memory)
    {
        (Fronts, Columns, Cost, Memory) = (fronts, order.Length, cost, memory);
        int count = rows.Starts.Length - 1, values = count < 0 ? 0 : rows.Starts[count];
        (int patterns, Widest) = LayOut(fronts);
        (Pattern, Places) = (new(patterns), new(patterns));
        (Rows, RowStarts, Sources, Slots) = (new(count + 1), new(count + 1), new(values), new(values));
        SortRows(rows, order);
        FindPatterns();
        foreach (ref int step in Pattern.Span(0, patterns))
        {
            step = order[step];
        }
    }

    /// <summary>The fronts, each after its children.</summary>
    public Front[] Fronts { get; }

    public int Columns { get; }

    public FactorCost Cost { get; }

    /// <summary>The numbers that the open fronts need.</summary>
    public int Memory { get; }

    /// <summary>The size of the largest front.</summary>
    public int Widest { get; }

    /// <summary>Each front's columns of A, in order of elimination.</summary>
    public IndexList Pattern { get; }

    /// <summary>Beside <see cref="Pattern"/>, the place in the parent of each column that is handed on.</summary>
    public IndexList Places { get; }

    /// <summary>The rows of A that are not empty, sorted by their first unknown to be eliminated.</summary>
    public IndexList Rows { get; }

    /// <summary>Where each sorted row starts in <see cref="Sources"/> and <see cref="Slots"/>.</summary>
    public IndexList RowStarts { get; }

    /// <summary>Where A has each entry of the sorted rows.</summary>
    public IndexList Sources { get; }

    /// <summary>The place in its front of each entry of the sorted rows. They rise within a row.</summary>
    public IndexList Slots { get; }

    /// <summary>The analysis, or null if its cost passes the limit.</summary>
    [MethodImpl(Compile.HotLoop)]
    public static FrontTree? Build(SparseRows rows, EliminationTree tree, FactorCost cost, FactorCost limit)
    {
        (Front[] fronts, int[] order) = Supernodes.Find(tree);
        return Fit(fronts, ref cost, limit) is { } memory ? new(rows, fronts, order, cost, memory) : null;
    }

    /// <summary>Adds the cost of the fronts. Returns their working memory, or null if a limit is passed.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static int? Fit(Front[] fronts, ref FactorCost cost, FactorCost limit)
    {
        foreach (ref Front front in fronts.AsSpan())
        {
            cost += FactorCost.OfFront(front.Size, front.Pivots);
        }

        long memory = PlanMemory(fronts);
        return cost.IsWithin(limit) && memory <= MostNumbers ? (int)memory : null;
    }

    /// <summary>Places each front's pattern and rows. Returns the length of all patterns, and of the longest.</summary>
    [MethodImpl(Compile.HotLoop)]
    private static (int Patterns, int Widest) LayOut(Front[] fronts)
    {
        int patterns = 0, entries = 0, widest = 0;
        foreach (ref Front front in fronts.AsSpan())
        {
            (front.PatternAt, front.FactorAt) = (patterns, entries);
            (patterns, entries) = (patterns + front.Size, front.FactorRow(front.Pivots));
            widest = Math.Max(widest, front.Size);
        }

        return (patterns, widest);
    }

    /// <summary>
    /// Gives each front memory from when its first child is done until it is handed on. Those times nest among the
    /// fronts of even depth, and among those of odd depth, so two stacks hold them and nothing is ever moved.
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    private static long PlanMemory(Front[] fronts)
    {
        byte[] sides = new byte[fronts.Length];
        for (int index = fronts.Length - 1; index >= 0; index--)
        {
            sides[index] = (byte)(fronts[index].Parent < 0 ? 0 : 1 - sides[fronts[index].Parent]);
        }

        long[] tops = [0, 0], peaks = [0, 0];
        for (int index = 0; index < fronts.Length; index++)
        {
            ref Front front = ref fronts[index];
            if (front.FirstBelow == index)
            {
                Open(index);
            }

            if (front.Parent >= 0 && fronts[front.Parent].FirstBelow == front.FirstBelow)
            {
                Open(front.Parent);
            }

            tops[sides[index]] -= front.Memory;
        }

        for (int index = 0; index < fronts.Length; index++)
        {
            fronts[index].MemoryAt += (int)(sides[index] * peaks[0]);
        }

        return peaks[0] + peaks[1];

        void Open(int index)
        {
            int side = sides[index];
            fronts[index].MemoryAt = (int)tops[side];
            peaks[side] = Math.Max(peaks[side], tops[side] += fronts[index].Memory);
        }
    }

    /// <summary>Sorts the rows and their entries. The slots are left holding steps of the elimination.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void SortRows(SparseRows rows, int[] order)
    {
        int[] steps = new int[Columns], firsts = new int[Columns + 2], starts = rows.Starts;
        int[] leads = new int[Math.Max(starts.Length - 1, 0)];
        for (int step = 0; step < Columns; step++)
        {
            steps[order[step]] = step;
        }

        for (int row = 0; row < leads.Length; row++)
        {
            int lead = Columns;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++)
            {
                lead = Math.Min(lead, steps[rows.Indices[entry]]);
            }

            firsts[leads[row] = lead]++;
        }

        for (int step = 0; step <= Columns; step++)
        {
            firsts[step + 1] += firsts[step];
        }

        for (int row = leads.Length - 1; row >= 0; row--)
        {
            Rows[--firsts[leads[row]]] = row;
        }

        for (int sorted = 0, at = 0; sorted < firsts[Columns]; sorted++)
        {
            int row = Rows[sorted], first = at;
            for (int entry = starts[row]; entry < starts[row + 1]; entry++, at++)
            {
                (Slots[at], Sources[at]) = (steps[rows.Indices[entry]], entry);
            }

            Slots.Span(first, at - first).Sort(Sources.Span(first, at - first));
            RowStarts[sorted + 1] = at;
        }

        int done = 0;
        foreach (ref Front front in Fronts.AsSpan())
        {
            (front.FirstRow, front.EndRow) = (firsts[done], firsts[done += front.Pivots]);
        }
    }

    /// <summary>Lists each front's steps, and turns those of its rows and children into places in that list.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void FindPatterns()
    {
        int[] seenBy = new int[Columns], places = new int[Columns];
        for (int index = 0, step = 0; index < Fronts.Length; index++)
        {
            ref Front front = ref Fronts[index];
            Span<int> pattern = Pattern.Span(front.PatternAt, front.Size);
            int first = RowStarts[front.FirstRow], count = 0;
            Span<int> slots = Slots.Span(first, RowStarts[front.EndRow] - first);
            for (; count < front.Pivots; count++, step++)
            {
                (pattern[count], seenBy[step]) = (step, index + 1);
            }

            count = AddNew(slots, pattern, count, seenBy, index + 1);
            for (int child = index - 1; child >= front.FirstBelow; child = Fronts[child].FirstBelow - 1)
            {
                count = AddNew(Handed(Pattern, child), pattern, count, seenBy, index + 1);
            }

            pattern[front.Pivots..].Sort();
            for (int k = 0; k < pattern.Length; k++)
            {
                places[pattern[k]] = k;
            }

            Translate(slots, places, slots);
            for (int child = index - 1; child >= front.FirstBelow; child = Fronts[child].FirstBelow - 1)
            {
                Translate(Handed(Pattern, child), places, Handed(Places, child));
            }
        }
    }

    [MethodImpl(Compile.Inline)]
    private Span<int> Handed(IndexList list, int index) =>
        list.Span(Fronts[index].PatternAt + Fronts[index].Pivots, Fronts[index].Size - Fronts[index].Pivots);

    [MethodImpl(Compile.Inline)]
    private static int AddNew(ReadOnlySpan<int> steps, Span<int> pattern, int count, int[] seenBy, int stamp)
    {
        foreach (int step in steps)
        {
            if (seenBy[step] != stamp)
            {
                seenBy[step] = stamp;
                pattern[count++] = step;
            }
        }

        return count;
    }

    [MethodImpl(Compile.Inline)]
    private static void Translate(ReadOnlySpan<int> steps, int[] places, Span<int> result)
    {
        for (int k = 0; k < steps.Length; k++)
        {
            result[k] = places[steps[k]];
        }
    }
}
