using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>The Cholesky factor of a sum over scalar rows. It fails at the first pivot that is not sound.</summary>
internal sealed class RowCholesky(SparseRows rows, FrontTree tree, FrontalTriangle triangle, Column memory)
{
    private readonly FrontalCholesky _fronts = new(tree, triangle, memory);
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

    /// <summary>Adds the outer products of a front's rows.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Assemble(in Front front, in Column weights)
    {
        Column entries = memory.Slice(front.MemoryAt, 0), row = _row, own = _ownDiagonal;
        IndexList columns = tree.Pattern.From(front.PatternAt);
        double[] values = rows.Values;
        for (int sorted = front.FirstRow, stride = front.Stride; sorted < front.EndRow; sorted++)
        {
            double weight = weights[tree.Rows[sorted]];
            int start = tree.RowStarts[sorted], length = weight == 0 ? 0 : tree.RowStarts[sorted + 1] - start;
            IndexList slots = tree.Slots.From(start), sources = tree.Sources.From(start);
            for (int k = length - 1; k >= 0; k--)
            {
                double value = row[k] = values[sources[k]], scale = weight * value;
                own[columns[slots[k]]] += scale * value;
                RowLoops.AddSpread(entries.Slice(slots[k] * stride, 0), slots, scale, row, k, length);
            }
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
