using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// The stretches of x that are kept on the unit sphere. Formulas see each divided by its length, so a step may leave
/// the sphere, and the length is a direction that nothing depends on.
/// </summary>
internal sealed class Spheres(Column x, (int First, int Size)[] stretches)
{
    private readonly Column _diagonal = Column.Allocate(x.Length);

    public (int First, int Size)[] Stretches => stretches;

    /// <summary>Scales each to the length 1. One of zeros goes to its first axis.</summary>
    public void Normalise()
    {
        foreach ((int first, int size) in stretches)
        {
            Span<double> own = x.Span.Slice(first, size);
            double largest = Math.Abs(x[Pivot(first, size)]), squares = 0;
            (own[0], largest) = largest == 0 ? (1, 1) : (own[0], largest);
            foreach (double entry in own)
            {
                squares += entry / largest * (entry / largest);
            }

            foreach (ref double entry in own)
            {
                entry = entry / largest / Math.Sqrt(squares);
            }
        }
    }

    /// <summary>Takes out the part of a direction that would only change lengths.</summary>
    public void Project(Column v)
    {
        foreach ((int first, int size) in stretches)
        {
            (double along, double squares) = (0, 0);
            for (int j = first; j < first + size; j++)
            {
                (along, squares) = (along + (x[j] * v[j]), squares + (x[j] * x[j]));
            }

            for (int j = first; j < first + size; j++)
            {
                v[j] -= along / squares * x[j];
            }
        }
    }

    /// <summary>A diagonal under which a factor holds each pivot.</summary>
    public Column Stiffen(Column diagonal)
    {
        _diagonal.CopyFrom(diagonal);
        foreach ((int first, int size) in stretches)
        {
            _diagonal[Pivot(first, size)] = LinearSolver.Holding;
        }

        return _diagonal;
    }

    public void MarkPivots(Span<bool> marks)
    {
        foreach ((int first, int size) in stretches)
        {
            marks[Pivot(first, size)] = true;
        }
    }

    /// <summary>All the unknowns of each stretch that has one which passes a test.</summary>
    public int[] Around(Func<int, bool> test) =>
    [
        .. stretches.Select(own => Enumerable.Range(own.First, own.Size))
            .Where(own => own.Any(test))
            .SelectMany(own => own),
    ];

    /// <summary>The largest entry of a stretch. Holding it removes the freedom of the length, and no other.</summary>
    public int Pivot(int first, int size)
    {
        int pivot = first;
        for (int j = first + 1; j < first + size; j++)
        {
            pivot = Math.Abs(x[j]) > Math.Abs(x[pivot]) ? j : pivot;
        }

        return pivot;
    }
}
