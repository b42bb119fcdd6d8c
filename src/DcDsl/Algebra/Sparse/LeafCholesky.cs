using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// Eliminates a plain leaf, such as a dummy beside a few dense columns, without forming its front. Its rows go straight
/// to the parent, four in a pass, and its row of the factor goes with them under a negative weight.
/// </summary>
internal sealed class LeafCholesky(SparseRows rows, FrontTree tree, FrontalTriangle triangle, Column memory)
{
    private const int Batch = 4, Line = (Front.WidestNarrow + Column.PerLine - 1) & -Column.PerLine;

    // A line for each row of a batch. The pivot's entry is not handed on, so its place holds the row's weight.
    private readonly Column _batch = Column.Allocate(Batch * Line);

    [MethodImpl(Compile.Inline)]
    public bool TryEliminate(
        in Front front, in Column weights, Column diagonal, in Column own, ReadOnlySpan<bool> held, double leastShare)
    {
        ref Front parent = ref tree.Fronts[front.Parent];
        if (parent.FirstBelow == front.FirstBelow)
        {
            parent.Clear(memory);
        }

        Column result = triangle.Row(front, 0), batch = _batch;
        int used = AddRows(front, weights, own), column = tree.Pattern[front.PatternAt];
        double pivot = result[0] + diagonal[column];
        if (!held[column] && !(pivot > leastShare * (own[column] + result[0])))
        {
            return false;
        }

        double inverse = result[0] = held[column] ? 0 : 1 / pivot;
        batch[used] = -inverse;
        for (int k = 1; k < front.Size; k++)
        {
            result[k] = inverse * (batch[used + k] = result[k]);
        }

        HandOn(front, used + Line);
        return true;
    }

    /// <summary>Sums the pivot's row of H in the factor. Returns how much of the last batch is in use.</summary>
    [MethodImpl(Compile.HotLoop)]
    private int AddRows(in Front front, in Column weights, in Column ownDiagonal)
    {
        Column result = triangle.Row(front, 0), own = ownDiagonal;
        IndexList columns = tree.Pattern.From(front.PatternAt);
        int size = front.Size, used = 0;
        for (int k = 0; k < size; k++)
        {
            result[k] = 0;
        }

        for (int sorted = front.FirstRow; sorted < front.EndRow; sorted++)
        {
            double weight = weights[tree.Rows[sorted]];
            if (weight == 0)
            {
                continue;
            }

            IndexList sources = tree.Sources.From(tree.RowStarts[sorted]);
            Column line = _batch.Slice(used, 0);
            double[] values = rows.Values;
            double first = values[sources[0]], scale = weight * first;
            line[0] = weight;
            result[0] += scale * first;
            for (int k = 1; k < size; k++)
            {
                double value = line[k] = values[sources[k]];
                result[k] += scale * value;
                own[columns[k]] += weight * value * value;
            }

            if ((used += Line) == Batch * Line)
            {
                HandOn(front, used);
                used = 0;
            }
        }

        return used;
    }

    [MethodImpl(Compile.HotLoop)]
    private void HandOn(in Front front, int used)
    {
        ref Front parent = ref tree.Fronts[front.Parent];
        IndexList places = tree.Places.From(front.PatternAt);
        Column p = _batch, q = p.Slice(Line, 0), r = p.Slice(2 * Line, 0), s = p.Slice(3 * Line, 0);
        Column target = memory.Slice(parent.MemoryAt, 0);
        RowLoops.ClearLines(p, used, Batch * Line);
        for (int i = 1, size = front.Size, stride = parent.Stride; i < size; i++)
        {
            Column row = target.Slice(places[i] * stride, 0);
            double a = p[0] * p[i], b = q[0] * q[i], c = r[0] * r[i], d = s[0] * s[i];
            for (int j = i; j < size; j++)
            {
                row[places[j]] += (a * p[j]) + (b * q[j]) + ((c * r[j]) + (d * s[j]));
            }
        }
    }
}
