using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>Multifrontal Cholesky: a front adds up its rows of A and what its children leave, and eliminates.</summary>
internal sealed class FrontalCholesky(SparseRows rows, FrontTree tree, FrontalTriangle triangle, Column memory)
{
    // The pivots that update the rest of a front together. So many rows of a thousand entries fit a level 2 cache.
    private const int Panel = 32;

    private readonly LeafCholesky _leaves = new(rows, tree, triangle, memory);
    private readonly Column _ownDiagonal = Column.Allocate(tree.Columns);
    private readonly Column _row = Column.Allocate(tree.Widest);

    [MethodImpl(Compile.HotLoop)]
    public bool TryFactor(Column weights, Column diagonal, ReadOnlySpan<bool> held, double leastShare)
    {
        Front[] fronts = tree.Fronts;
        _ownDiagonal.CopyFrom(diagonal.Slice(0, tree.Columns));
        for (int index = 0; index < fronts.Length; index++)
        {
            ref Front front = ref fronts[index];
            if (front.IsPlainLeaf)
            {
                if (!_leaves.TryEliminate(front, weights, diagonal, _ownDiagonal, held, leastShare))
                {
                    return false;
                }

                continue;
            }

            if (front.FirstBelow == index)
            {
                front.Clear(memory);
            }

            Assemble(front, weights);
            bool isDone = front.IsWide
                ? TryEliminateWide(front, diagonal, held, leastShare)
                : TryEliminateNarrow(front, diagonal, held, leastShare);
            if (!isDone)
            {
                return false;
            }

            if (front.Parent >= 0)
            {
                HandOn(front, fronts[front.Parent]);
            }
        }

        return true;
    }

    /// <summary>Adds the outer products of a front's rows. Rows of two and three entries need no loops.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Assemble(in Front front, in Column weights)
    {
        Column entries = memory.Slice(front.MemoryAt, 0), own = _ownDiagonal;
        IndexList columns = tree.Pattern.From(front.PatternAt);
        double[] values = rows.Values;
        int stride = front.Stride;
        for (int sorted = front.FirstRow; sorted < front.EndRow; sorted++)
        {
            double weight = weights[tree.Rows[sorted]];
            if (weight == 0)
            {
                continue;
            }

            int start = tree.RowStarts[sorted], length = tree.RowStarts[sorted + 1] - start;
            IndexList slots = tree.Slots.From(start), sources = tree.Sources.From(start);
            if (length is not (2 or 3))
            {
                AssembleRow(front, weight, start, length);
                continue;
            }

            int i = slots[0], j = slots[1];
            double x = values[sources[0]], y = values[sources[1]], wx = weight * x, wy = weight * y;
            Column first = entries.Slice(i * stride, 0), second = entries.Slice(j * stride, 0);
            first[i] += wx * x;
            first[j] += wx * y;
            second[j] += wy * y;
            own[columns[i]] += wx * x;
            own[columns[j]] += wy * y;
            if (length == 3)
            {
                int k = slots[2];
                double z = values[sources[2]], square = weight * z * z;
                first[k] += wx * z;
                second[k] += wy * z;
                entries[(k * stride) + k] += square;
                own[columns[k]] += square;
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AssembleRow(in Front front, double weight, int start, int length)
    {
        IndexList slots = tree.Slots.From(start), sources = tree.Sources.From(start);
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column entries = memory.Slice(front.MemoryAt, 0), row = _row, own = _ownDiagonal;
        double[] values = rows.Values;
        for (int k = length - 1, stride = front.Stride; k >= 0; k--)
        {
            double value = row[k] = values[sources[k]], scale = weight * value;
            own[columns[slots[k]]] += scale * value;
            AddSpread(entries.Slice(slots[k] * stride, 0), slots, scale, row, k, length);
        }
    }

    /// <summary>Adds scale·source[j] to target[places[j]] over a range, in which the places rise.</summary>
    [MethodImpl(Compile.Inline)]
    private static void AddSpread(Column target, IndexList places, double scale, Column source, int start, int end)
    {
        if (end - start > Front.WidestNarrow && places[end - 1] - places[start] == end - 1 - start)
        {
            RowLoops.Add(target.Slice(places[start] - start, 0), scale, source, start, end);
            return;
        }

        for (int j = start; j < end; j++)
        {
            target[places[j]] += scale * source[j];
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void HandOn(in Front front, in Front parent)
    {
        if (parent.FirstBelow == front.FirstBelow)
        {
            parent.Clear(memory);
        }

        if (front.IsWide)
        {
            HandOnWide(front, parent);
            return;
        }

        IndexList places = tree.Places.From(front.PatternAt);
        Column source = memory.Slice(front.MemoryAt, 0), target = memory.Slice(parent.MemoryAt, 0);
        for (int i = front.Pivots, size = front.Size, stride = parent.Stride; i < size; i++)
        {
            Column from = source.Slice(i * size, 0), to = target.Slice(places[i] * stride, 0);
            for (int j = i; j < size; j++)
            {
                to[places[j]] += from[j];
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void HandOnWide(in Front front, in Front parent)
    {
        IndexList places = tree.Places.From(front.PatternAt);
        Column source = memory.Slice(front.MemoryAt, 0), target = memory.Slice(parent.MemoryAt, 0);
        for (int i = front.Pivots, size = front.Size, from = front.Stride, to = parent.Stride; i < size; i++)
        {
            AddSpread(target.Slice(places[i] * to, 0), places, 1, source.Slice(i * from, 0), i, size);
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private bool TryEliminateNarrow(in Front front, in Column diagonal, ReadOnlySpan<bool> held, double leastShare)
    {
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column row = memory.Slice(front.MemoryAt, 0), result = triangle.Row(front, 0);
        for (int k = 0, size = front.Size; k < front.Pivots; k++)
        {
            int column = columns[k];
            double pivot = row[k] + diagonal[column], inverse = 0;
            if (!held[column])
            {
                if (!IsSound(pivot, column, leastShare))
                {
                    return false;
                }

                inverse = 1 / pivot;
            }

            result[k] = inverse;
            Column later = row;
            for (int i = k + 1; i < size; i++)
            {
                double multiple = result[i] = row[i] * inverse;
                later = later.Slice(size, 0);
                if (multiple == 0)
                {
                    continue;
                }

                for (int j = i; j < size; j++)
                {
                    later[j] -= multiple * row[j];
                }
            }

            row = row.Slice(size, 0);
            result = result.Slice(size - k - 1, 0);
        }

        return true;
    }

    /// <summary>Eliminates by panels, each in groups of rows. The last group may reach past the pivots.</summary>
    [MethodImpl(Compile.HotLoop)]
    private bool TryEliminateWide(in Front front, in Column diagonal, ReadOnlySpan<bool> held, double leastShare)
    {
        const int Group = CholeskyUpdateLoop.Rows;
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column entries = memory.Slice(front.MemoryAt, 0);
        int stride = front.Stride, whole = front.WholeSize;
        for (int first = 0; first < front.Pivots; first += Panel)
        {
            int end = Math.Min(first + Panel, front.Pivots);
            for (int group = first; group < front.Size; group += Group)
            {
                int start = group & -Simd.Width;
                if (group > first)
                {
                    var update = new CholeskyUpdateLoop(entries, stride, group, first, Math.Min(group, end));
                    Simd.RunWhole(update, start, whole);
                }

                for (int k = group; k < Math.Min(group + Group, end); k++)
                {
                    Column row = entries.Slice(k * stride, 0);
                    int column = columns[k];
                    double pivot = row[k] + diagonal[column];
                    if (!held[column] && !IsSound(pivot, column, leastShare))
                    {
                        return false;
                    }

                    double root = held[column] ? 0 : Math.Sqrt(pivot);
                    RowLoops.Scale(row, root == 0 ? 0 : 1 / root, row, start, whole);
                    for (int i = k + 1; i < Math.Min(group + Group, front.Size); i++)
                    {
                        RowLoops.Add(entries.Slice(i * stride, 0), -row[i], row, start, whole);
                    }

                    row[k] = root;
                    triangle.StoreRoot(front, k, row);
                }
            }
        }

        return true;
    }

    [MethodImpl(Compile.Inline)]
    private bool IsSound(double pivot, int column, double leastShare) => pivot > leastShare * _ownDiagonal[column];
}
