using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>A positive definite I ± Σ uuᵀ, where the vectors u lie on separate sets of rows.</summary>
internal sealed class Coupling(int rows)
{
    // The share is what is left after a subtraction, and has to stay clear of its rounding.
    private const double LeastKeptShare = 1e-12;

    private readonly Column _entries = Column.Allocate(rows);
    private readonly int[] _rows = new int[rows];
    private readonly int[] _ends = new int[rows];
    private readonly bool[] _stiffens = new bool[rows];
    private int _filled;

    /// <summary>The number of vectors.</summary>
    public int Rank { get; private set; }

    public void Clear() => (_filled, Rank) = (0, 0);

    /// <summary>Gives the next vector an entry, of any scale.</summary>
    public void Add(int row, double entry) => (_rows[_filled], _entries[_filled++]) = (row, entry);

    /// <summary>Ends a vector, and scales it so that the matrix keeps a share, at most 1, along it.</summary>
    public void Close(double keptShare) => End(Math.Min(keptShare, 1));

    /// <summary>
    /// Ends a vector along which the curvature is above that across it. Returns the one across, raised if rounding
    /// would lose it.
    /// </summary>
    public double CloseStiff(double across, double along)
    {
        across = Math.Clamp(across, LeastKeptShare * along, along);
        End(along / across);
        return across;
    }

    /// <summary>Multiplies a column in place.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Apply(Column v)
    {
        for (int k = 0, first = 0; k < Rank; first = _ends[k++])
        {
            double along = 0;
            for (int at = first; at < _ends[k]; at++)
            {
                along += _entries[at] * v[_rows[at]];
            }

            along = _stiffens[k] ? -along : along;
            for (int at = first; at < _ends[k]; at++)
            {
                v[_rows[at]] -= along * _entries[at];
            }
        }
    }

    private void End(double keptShare)
    {
        int first = Rank == 0 ? 0 : _ends[Rank - 1];
        double squares = 0;
        foreach (double entry in _entries.Span[first.._filled])
        {
            squares += entry * entry;
        }

        if (!(squares > 0 && Math.Abs(keptShare - 1) > 0))
        {
            _filled = first;
            return;
        }

        double factor = Math.Sqrt(Math.Abs(1 - Math.Max(keptShare, LeastKeptShare)) / squares);
        foreach (ref double entry in _entries.Span[first.._filled])
        {
            entry *= factor;
        }

        _stiffens[Rank] = keptShare > 1;
        _ends[Rank++] = _filled;
    }
}
