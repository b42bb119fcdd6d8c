using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// H as UᵀDU, and the solves with it. U has a unit diagonal, in whose place is the inverse of D. The row of an unknown
/// that is left out is all zeros. Narrow fronts have plain loops, which are twice as fast on a band or on dummies.
/// </summary>
internal sealed class FrontalTriangle(FrontTree tree)
{
    private readonly Column _entries = Column.Allocate((int)tree.Cost.Entries);
    private readonly Column _gathered = Column.Allocate(tree.Widest);

    /// <summary>A pivot's row, indexed by place in its front.</summary>
    [MethodImpl(Compile.Inline)]
    public Column Row(in Front front, int pivot) => _entries.Slice(front.FactorRow(pivot) - pivot, front.Size);

    /// <summary>Stores a row of a triangle R with RᵀR = H. A zero on its diagonal leaves the unknown out.</summary>
    [MethodImpl(Compile.Inline)]
    public void StoreRoot(in Front front, int pivot, Column root)
    {
        Column row = Row(front, pivot);
        double inverse = root[pivot] == 0 ? 0 : 1 / root[pivot];
        row[pivot] = inverse * inverse;
        RowLoops.Scale(row, inverse, root, pivot + 1, front.Size);
    }

    public void Solve(Column b)
    {
        Forward(b);
        Backward(b, 0, tree.Fronts.Length);
    }

    /// <summary>Solves with the rows of U from a range of fronts.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Backward(Column b, int first, int end)
    {
        Front[] fronts = tree.Fronts;
        IndexList pattern = tree.Pattern;
        for (int index = end - 1; index >= first; index--)
        {
            ref Front front = ref fronts[index];
            if (front.IsWide)
            {
                Backward(b, front, front.Pivots);
                continue;
            }

            IndexList columns = pattern.From(front.PatternAt);
            for (int k = front.Pivots - 1, size = front.Size; k >= 0; k--)
            {
                // The nearest unknown was solved last, so it is needed last.
                Column row = Row(front, k);
                double value = b[columns[k]];
                for (int j = size - 1; j > k; j--)
                {
                    value -= row[j] * b[columns[j]];
                }

                b[columns[k]] = value;
            }
        }
    }

    /// <summary>Solves with the first rows of U in one front.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Backward(in Column b, in Front front, int pivots)
    {
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column x = Gather(b, columns, front.Size);
        for (int k = pivots - 1; k >= 0; k--)
        {
            b[columns[k]] = x[k] -= RowLoops.Dot(Row(front, k), x, k + 1, front.Size);
        }
    }

    /// <summary>Solves with UᵀD.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Forward(Column b)
    {
        IndexList pattern = tree.Pattern;
        foreach (ref Front front in tree.Fronts.AsSpan())
        {
            if (front.IsWide)
            {
                Forward(b, front);
                continue;
            }

            IndexList columns = pattern.From(front.PatternAt);
            Column row = _entries.Slice(front.FactorAt, 0);
            for (int k = 0, size = front.Size; k < front.Pivots; k++, row = row.Slice(size - k, 0))
            {
                double value = b[columns[k]];
                b[columns[k]] = value * row[k];
                for (int j = k + 1; j < size; j++)
                {
                    b[columns[j]] -= row[j] * value;
                }
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    private void Forward(in Column b, in Front front)
    {
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column x = Gather(b, columns, front.Size);
        for (int k = 0; k < front.Pivots; k++)
        {
            Column row = Row(front, k);
            RowLoops.Add(x, -x[k], row, k + 1, front.Size);
            x[k] *= row[k];
        }

        for (int j = 0; j < front.Size; j++)
        {
            b[columns[j]] = x[j];
        }
    }

    [MethodImpl(Compile.Inline)]
    private Column Gather(Column b, IndexList columns, int size)
    {
        Column x = _gathered;
        for (int j = 0; j < size; j++)
        {
            x[j] = b[columns[j]];
        }

        return x;
    }
}
