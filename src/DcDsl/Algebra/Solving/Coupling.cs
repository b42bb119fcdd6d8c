using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// A positive definite product of factors a·I + b·uuᵀ, each on the rows of its u. They lie on separate rows, or else
/// commute.
/// </summary>
/// <param name="entries">The most entries that all the vectors u have.</param>
internal sealed class Coupling(int entries)
{
    // The share is what is left after a subtraction, and has to stay clear of its rounding.
    private const double LeastKeptShare = 1e-12;

    // Adding a stiff part cancels nothing, so its ratio only has to stay finite. Any curvature that was added across it
    // would hold back the unknowns whose entries in it are small.
    private const double MostStiffening = 1e100;

    private readonly Column _entries = Column.Allocate(entries);
    private readonly int[] _rows = new int[entries];
    private readonly (int End, double A, double B)[] _factors = new (int, double, double)[entries];
    private int _filled;

    /// <summary>The number of vectors.</summary>
    public int Rank { get; private set; }

    private int First => Rank == 0 ? 0 : _factors[Rank - 1].End;

    public void Clear() => (_filled, Rank) = (0, 0);

    /// <summary>Gives the next vector an entry, of any scale.</summary>
    public void Add(int row, double entry) => (_rows[_filled], _entries[_filled++]) = (row, entry);

    /// <summary>Ends a vector. The matrix keeps a share, at most 1, along it, and another across it.</summary>
    public void Close(double keptAlong, double keptAcross = 1) => End(Math.Min(keptAlong, 1), keptAcross);

    /// <summary>
    /// Ends a vector along which the curvature is above that across it. Returns the one across, raised if it is as
    /// good as 0.
    /// </summary>
    public double CloseStiff(double across, double along)
    {
        across = Math.Clamp(across, along / MostStiffening, along);
        End(along / across, 1);
        return across;
    }

    /// <summary>Takes the vectors of a coupling among lengths, each entry turned along its row's direction.</summary>
    public void AddAlong(Coupling lengths, Column directions)
    {
        for (int k = 0, at = 0; k < lengths.Rank; k++)
        {
            for (; at < lengths._factors[k].End; at++)
            {
                for (int row = lengths._rows[at]; row < directions.Length; row += lengths._rows.Length)
                {
                    Add(row, lengths._entries[at] * directions[row]);
                }
            }

            _factors[Rank++] = lengths._factors[k] with { End = _filled };
        }
    }

    /// <summary>Multiplies a column in place.</summary>
    [MethodImpl(Compile.HotLoop)]
    public void Apply(Column v)
    {
        for (int k = 0, first = 0; k < Rank; first = _factors[k++].End)
        {
            (int end, double a, double b) = _factors[k];
            double along = 0;
            for (int at = first; at < end; at++)
            {
                along += _entries[at] * v[_rows[at]];
            }

            along *= b;
            for (int at = first; at < end; at++)
            {
                v[_rows[at]] = (a * v[_rows[at]]) + (along * _entries[at]);
            }
        }
    }

    private void End(double along, double across)
    {
        Span<double> own = _entries.Span[First.._filled];
        double squares = 0;
        foreach (double entry in own)
        {
            squares += entry * entry;
        }

        if (!(squares > 0 && Math.Abs(along - across) > 0))
        {
            _filled = First;
            return;
        }

        (along, across) = (Math.Max(along, LeastKeptShare), Math.Max(across, LeastKeptShare));
        double factor = Math.Sqrt(Math.Abs(across - along) / squares);
        foreach (ref double entry in own)
        {
            entry *= factor;
        }

        _factors[Rank++] = (_filled, across, along > across ? 1 : -1);
    }
}
