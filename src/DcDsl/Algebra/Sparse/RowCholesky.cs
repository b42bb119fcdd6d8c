using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The Cholesky factor of a sum over scalar rows. It fails at the first pivot that is not sound.</summary>
internal sealed class RowCholesky(SparseRows rows, FrontTree tree, FrontalTriangle triangle, Column memory)
{
    private readonly FrontalCholesky _fronts = new(tree, triangle, memory);
    private readonly LeafCholesky _leaves = new(rows, tree, triangle, memory);
    private readonly Column _ownDiagonal = Column.Allocate(tree.Columns);
    private readonly Column _row = Column.Allocate(tree.Widest);

    [MethodImpl(Compile.HotLoop)]
    public bool TryFactor(Column weights, Column diagonal, ReadOnlySpan<bool> held, double leastShare)
    {
        Front[] fronts = tree.Fronts;
        _ownDiagonal.CopyFrom(diagonal.Slice(0, tree.Columns));
        var pivots = new SoundPivots(diagonal, _ownDiagonal, held, leastShare);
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
            if (!_fronts.TryEliminate(front, ref pivots))
            {
                return false;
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
            RowLoops.AddSpread(entries.Slice(slots[k] * stride, 0), slots, scale, row, k, length);
        }
    }

    private readonly ref struct SoundPivots(Column diagonal, Column own, ReadOnlySpan<bool> held, double leastShare)
        : IPivotRule
    {
        private readonly ReadOnlySpan<bool> _held = held;

        [MethodImpl(Compile.Inline)]
        public double Settle(int column, double left)
        {
            double pivot = left + diagonal[column];
            return _held[column] ? 0 : pivot > leastShare * own[column] ? pivot : -1;
        }

        public void Record(in Front front, int pivot)
        {
        }
    }
}
