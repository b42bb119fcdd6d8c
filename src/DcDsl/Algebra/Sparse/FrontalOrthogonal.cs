using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Multifrontal QR that keeps only R. Each front is a triangle into which rows are merged: those its children leave,
/// the diagonal's and its own. A row of the triangle is all zero for as long as its diagonal entry is.
/// </summary>
internal sealed class FrontalOrthogonal(SparseRows rows, FrontTree tree, FrontalTriangle triangle, Column memory)
{
    // Entries this small count as zero, so that the square of any other is a normal number.
    private const double Negligible = 1e-150;

    private readonly Dependence _dependence = new(tree, triangle);

    // The row that is to be merged next, and otherwise zeros.
    private readonly Column _row = Column.Allocate(tree.Widest);

    [MethodImpl(Compile.HotLoop)]
    public void Factor(Column weights, Column diagonal, Span<bool> held, double dependentShare)
    {
        Front[] fronts = tree.Fronts;

        // A NaN spreads to the zeros beside it.
        _row.Whole.Span.Clear();
        if (dependentShare > 0)
        {
            _dependence.Start(rows, weights, diagonal);
        }

        for (int index = 0; index < fronts.Length; index++)
        {
            ref Front front = ref fronts[index];
            if (front.FirstBelow == index)
            {
                front.Clear(memory);
            }

            AddRows(front, weights, diagonal, held);
            Finish(index, diagonal, held, dependentShare);
            if (front.Parent >= 0)
            {
                HandOn(front, fronts[front.Parent]);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void AddRows(in Front front, in Column weights, in Column diagonal, ReadOnlySpan<bool> held)
    {
        IndexList columns = tree.Pattern.From(front.PatternAt), slots = tree.Slots, sources = tree.Sources;
        double[] values = rows.Values;
        for (int k = 0, sorted = front.FirstRow; k < front.Pivots; k++)
        {
            // Rows go in by their first place, so that they meet an empty row of the triangle soon.
            if (diagonal[columns[k]] > 0 && !held[columns[k]])
            {
                _row[k] = Math.Sqrt(diagonal[columns[k]]);
                Merge(front, _row, k);
            }

            for (; sorted < front.EndRow && slots[tree.RowStarts[sorted]] == k; sorted++)
            {
                double weight = weights[tree.Rows[sorted]];
                if (weight == 0)
                {
                    continue;
                }

                double scale = Math.Sqrt(weight);
                for (int at = tree.RowStarts[sorted], end = tree.RowStarts[sorted + 1]; at < end; at++)
                {
                    _row[slots[at]] = held[columns[slots[at]]] ? 0 : scale * values[sources[at]];
                }

                Merge(front, _row, k);
            }
        }
    }

    /// <summary>Stores the pivots' rows. That of a dependent column goes back in without its first entry.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Finish(int index, in Column diagonal, Span<bool> held, double dependentShare)
    {
        ref Front front = ref tree.Fronts[index];
        IndexList columns = tree.Pattern.From(front.PatternAt);
        for (int k = 0; k < front.Pivots; k++)
        {
            Column row = memory.Slice(front.MemoryAt + (k * front.Stride), 0);
            int column = columns[k];
            if (dependentShare > 0 && !held[column] && !(diagonal[column] > 0)
                && _dependence.IsDependent(index, k, Math.Abs(row[k]), dependentShare))
            {
                (held[column], row[k]) = (true, 0);
                Merge(front, row, k + 1);
            }

            triangle.StoreRoot(front, k, row);
            if (dependentShare > 0)
            {
                _dependence.Record(front, k);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void HandOn(in Front front, in Front parent)
    {
        if (parent.FirstBelow == front.FirstBelow)
        {
            parent.Clear(memory);
        }

        IndexList places = tree.Places.From(front.PatternAt);
        for (int i = front.Pivots, size = front.Size; i < size; i++)
        {
            Column source = memory.Slice(front.MemoryAt + (i * front.Stride), 0);
            if (source[i] == 0)
            {
                continue;
            }

            int lead = places[i];
            Column upper = memory.Slice(parent.MemoryAt + (lead * parent.Stride), 0);
            bool isFree = upper[lead] == 0;
            Column target = isFree ? upper : _row;
            for (int j = i; j < size; j++)
            {
                target[places[j]] = source[j];
            }

            if (!isFree)
            {
                Merge(parent, _row, lead);
            }
        }
    }

    /// <summary>Merges a row that is zero before its lead by Givens rotations, and leaves it all zero.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Merge(in Front front, in Column row, int lead)
    {
        Checkpoint.Pass(tree.Cost.Work);
        for (int k = lead, size = front.Size, stride = front.Stride; k < size; k++)
        {
            double entry = row[k];
            row[k] = 0;
            if (Math.Abs(entry) <= Negligible)
            {
                continue;
            }

            Column upper = memory.Slice(front.MemoryAt + (k * stride), 0);
            double old = upper[k], length = Math.Sqrt((old * old) + (entry * entry));
            var rotation = new RotateLoop(upper, row, old / length, entry / length);

            // Both rows are zero up to here, so whole registers can start anywhere before.
            upper[k] = 0;
            _ = front.IsWide
                ? Simd.RunWhole(rotation, (k + 1) & -Simd.Width, front.WholeSize)
                : rotation.Run<Lanes64>(k + 1, size);
            upper[k] = length;
            if (old == 0)
            {
                return;
            }
        }
    }
}
