using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// A convex quadratic in the sizes of some rows, minimised over the free ones with the others at 0. The sweep operator
/// (Goodnight, 1979) moves a row from one side to the other, and the entries give the effect of any next move.
/// </summary>
internal sealed class Tableau(Team team, int capacity)
{
    private readonly Column _entries = Column.Allocate(capacity * Column.Padded(capacity));
    private readonly Column _right = Column.Allocate(capacity);
    private readonly bool[] _isFree = new bool[capacity];
    private int _stride;

    public int Size { get; private set; }

    public int FreeCount { get; private set; }

    /// <summary>The minimum, apart from a constant.</summary>
    public double Value { get; set; }

    /// <summary>The multiplier of each bound row, and minus the size of each free one.</summary>
    public Column Right => _right.Slice(0, Size);

    /// <summary>
    /// On the diagonal, the curvature that remains along a bound row, and minus the inverse of that along a free one.
    /// </summary>
    public Column this[int row] => _entries.Slice(row * _stride, Size);

    public bool IsFree(int row) => _isFree[row];

    /// <summary>Binds all rows. The Hessian and the gradient are then to be written.</summary>
    public void Begin(int size)
    {
        (Size, _stride, FreeCount, Value) = (size, Column.Padded(size), 0, 0);
        Array.Clear(_isFree);
    }

    public void CopyFrom(Tableau other)
    {
        (Size, _stride, FreeCount, Value) = (other.Size, other._stride, other.FreeCount, other.Value);
        other._entries.Span[..(Size * _stride)].CopyTo(_entries.Span);
        Right.CopyFrom(other.Right);
        other._isFree.CopyTo(_isFree, 0);
    }

    /// <summary>What a pivot on a row adds to the minimum.</summary>
    public double Change(int row) => -_right[row] * _right[row] / (2 * this[row][row]);

    /// <summary>Frees a bound row, or binds a free one.</summary>
    public void Pivot(int row)
    {
        Column own = this[row];
        double inverse = 1 / own[row], scale = _isFree[row] ? -inverse : inverse, right = _right[row];
        Value += Change(row);
        for (int i = 0; i < Size; i++)
        {
            if (i != row)
            {
                Column other = this[i];
                team.Add(other, -own[i] * inverse, own, other);
                other[row] = own[i] * scale;
            }
        }

        team.Add(Right, -right * inverse, own, Right);
        team.Scale(scale, own, own);
        (own[row], _right[row], _isFree[row]) = (-inverse, right * scale, !_isFree[row]);
        FreeCount += _isFree[row] ? 1 : -1;
    }
}
