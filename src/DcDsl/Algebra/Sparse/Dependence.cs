using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// Tells whether what is left of a column is only rounding. That scales with |aⱼ| + Σ|cₖ||aₖ|, where c is the column's
/// coefficients on the earlier ones, and is far above |aⱼ| for a small difference of large columns.
/// </summary>
internal sealed class Dependence(FrontTree tree, FrontalTriangle triangle)
{
    // The coefficients cost a solve over a subtree, so they are found only if less than this share of a column is
    // left. A larger remainder is rounding only where eleven digits have cancelled.
    private const double SuspiciousShare = 1e-5;

    private readonly Column _norms = Column.Allocate(tree.Columns);
    private readonly Column _coefficients = Column.Allocate(tree.Columns);

    // What Σ|cₖ||aₖ| would be if nothing cancelled in the solve for c. It clears most suspects without that solve.
    private readonly Column _bounds = Column.Allocate(tree.Columns);

    [MethodImpl(Compile.HotLoop)]
    public void Start(SparseRows rows, Column weights, Column diagonal)
    {
        (_, int[] starts, int[] indices, double[] values) = rows;
        Column norms = _norms;
        norms.CopyFrom(diagonal.Slice(0, norms.Length));
        for (int row = 0; row < starts.Length - 1; row++)
        {
            double weight = weights[row];
            for (int at = starts[row], end = starts[row + 1]; at < end && weight != 0; at++)
            {
                norms[indices[at]] += weight * values[at] * values[at];
            }
        }

        for (int j = 0; j < norms.Length; j++)
        {
            _bounds[j] = norms[j] = Math.Sqrt(norms[j]);
        }
    }

    /// <summary>Takes account of a row that has just been stored in the factor.</summary>
    [MethodImpl(Compile.Inline)]
    public void Record(in Front front, int pivot)
    {
        IndexList columns = tree.Pattern.From(front.PatternAt);
        Column row = triangle.Row(front, pivot), bounds = _bounds;
        double bound = Math.Min(bounds[columns[pivot]], double.MaxValue);
        for (int j = pivot + 1; j < front.Size; j++)
        {
            bounds[columns[j]] += Math.Abs(row[j]) * bound;
        }
    }

    /// <summary>Judges a front's pivot by the norm of what is left. All earlier rows must be stored.</summary>
    [MethodImpl(Compile.Inline)]
    public bool IsDependent(int index, int pivot, double left, double share)
    {
        int column = tree.Pattern[tree.Fronts[index].PatternAt + pivot];
        return left <= share * _norms[column]
            || (left < SuspiciousShare * _norms[column]
                && left <= share * _bounds[column]
                && left <= share * Combined(index, pivot));
    }

    /// <summary>|aⱼ| + Σ|cₖ||aₖ|. Only the columns of the front's subtree have coefficients.</summary>
    [MethodImpl(Compile.HotLoop)]
    private double Combined(int index, int pivot)
    {
        ref Front front = ref tree.Fronts[index];
        Span<int> below = tree.Pattern.Span(0, front.PatternAt + front.Size)[tree.Fronts[front.FirstBelow].PatternAt..];
        Column c = _coefficients;
        foreach (int column in below)
        {
            c[column] = 0;
        }

        c[tree.Pattern[front.PatternAt + pivot]] = 1;
        triangle.Backward(c, front, pivot);
        triangle.Backward(c, front.FirstBelow, index);
        double sum = 0;
        foreach (int column in below)
        {
            // A column is listed by several fronts, but counts once.
            sum += Math.Abs(c[column]) * _norms[column];
            c[column] = 0;
        }

        return sum;
    }
}
