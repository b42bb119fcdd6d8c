using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// An active-set Newton step on the face of a point: the unknowns that are neither 0 nor on a bound, where the penalty
/// is smooth. Sweeps find the face quickly, but cross it slowly where columns are correlated. The Cholesky factor is
/// updated as unknowns join and leave, so along a path it is seldom formed afresh. A wide path is then 1.2 to
/// 1.7 times as fast.
/// </summary>
internal sealed class FaceStep(
    WorkingSet set, RowMetric metric, GramResponse gram, CoordinatePenalty penalty, int capacity)
{
    // With this share of the diagonal, dependent columns give a long step that ends where one of them is 0.
    private const double Ridge = 1e-11;

    // A factor still serves if the diagonal has changed by no more than this share of what the penalty adds.
    private const double SameShare = 1e-2;

    // What a multiplication in a new factor costs, and gathering an entry for it.
    private const double FactorCost = 0.45;
    private const double GatherCost = 4;

    // A new factor leaves this share of its size, and so many places more, for unknowns that will join.
    private const double SpareShare = 0.125;
    private const int SparePlaces = 16;

    private readonly SymmetricMatrix _factor = new(capacity, isCleared: false);
    private readonly Team _team = new();

    // By place in the factor: its column or −1, whether it is empty, and what was added to its diagonal.
    private readonly int[] _columns = new int[capacity];
    private readonly bool[] _isEmpty = new bool[capacity];
    private readonly Column _diagonal = Column.Allocate(capacity);
    private readonly Column _pull = Column.Allocate(capacity), _step = Column.Allocate(capacity);

    // By slot: what the penalty adds to the diagonal, or NaN off the face; its slope; and whether it has a place.
    private readonly Column _bends = Column.Allocate(capacity), _slopes = Column.Allocate(capacity);
    private readonly bool[] _isPlaced = new bool[capacity];

    // The places before this one have not been used.
    private int _first;
    private int _version = -1;

    /// <summary>What a new factor of so many unknowns costs.</summary>
    public static double Price(double size) => size * size * ((size / 6 * FactorCost) + GatherCost);

    /// <summary>
    /// Writes the point that the step leads to as the set's guess. Returns false if the factor would cost more than a
    /// budget, and null if there is none.
    /// </summary>
    public bool? Guess(double budget)
    {
        (int size, int joining, int leaving) = Survey();
        bool canUpdate = _version == metric.Version && joining <= _first;
        double update = canUpdate ? (joining + leaving) * (double)size * size / 2 : double.PositiveInfinity;
        if (size == 0 || Math.Min(update, Price(size)) > budget)
        {
            return false;
        }

        if (!(update <= Price(size) ? Update() : Factor(size)))
        {
            _version = -1;
            return null;
        }

        Descend();
        return true;
    }

    /// <summary>Finds the face, with its slopes and bends, and counts how it differs from the factored one.</summary>
    [MethodImpl(Compile.HotLoop)]
    private (int Size, int Joining, int Leaving) Survey()
    {
        (int size, int staying, int placed) = (0, 0, 0);
        for (int k = 0; k < set.Count; k++)
        {
            (int j, double x, _bends[k], _isPlaced[k]) = (set.Columns[k], set.Values[k], double.NaN, false);
            if (x != 0 && set.Squares[k] > 0 && x != Limit(j, x, -1) && x != Limit(j, x, 1))
            {
                (_slopes[k], double bend) = penalty.Derivatives(j, x);
                (_bends[k], size) = ((bend / set.Scale) + (Ridge * set.Squares[k]), size + 1);
            }
        }

        for (int a = _first; a < _factor.Size && _version == metric.Version; a++)
        {
            int k = _isEmpty[a] ? -1 : set.SlotOf(_columns[a]);
            placed += _isEmpty[a] ? 0 : 1;
            if (k >= 0 && Math.Abs(_bends[k] - _diagonal[a]) <= SameShare * Math.Abs(_bends[k]))
            {
                (_isPlaced[k], staying) = (true, staying + 1);
            }
        }

        return (size, size - staying, placed - staying);
    }

    [MethodImpl(Compile.HotLoop)]
    private bool Factor(int size)
    {
        _factor.Size = Math.Min(capacity, size + (int)(SpareShare * size) + SparePlaces);
        (_first, _version) = (_factor.Size - size, metric.Version);
        for (int a = 0, k = 0; a < _factor.Size; a++)
        {
            (_isEmpty[a], _diagonal[a]) = (true, 0);
            _factor.Row(a).Whole.Span.Clear();
            if (a >= _first)
            {
                for (; double.IsNaN(_bends[k]); k++)
                {
                }

                Place(k, a);
                Gather(k++, _factor.Row(a), _first, a + 1);
            }
        }

        return _factor.TryFactor(_diagonal, _isEmpty, leastShare: 0);
    }

    [MethodImpl(Compile.HotLoop)]
    private bool Update()
    {
        for (int a = _first; a < _factor.Size; a++)
        {
            if (!_isEmpty[a] && (set.SlotOf(_columns[a]) is var k && (k < 0 || !_isPlaced[k])))
            {
                Remove(a);
            }
        }

        for (int k = 0; k < set.Count; k++)
        {
            if (!_isPlaced[k] && !double.IsNaN(_bends[k]))
            {
                _step.Whole.Span.Clear();
                Gather(k, _step, _first, _factor.Size);
                Place(k, --_first);
                if (!_factor.TryInsert(_first, _step, gram[k][k] + _bends[k]))
                {
                    return false;
                }
            }
        }

        return true;
    }

    /// <summary>Goes along Newton's step until an unknown stops, and then along the step of the others.</summary>
    [MethodImpl(Compile.HotLoop)]
    private void Descend()
    {
        set.Values.Span[..set.Count].CopyTo(set.Guess.Span);
        Column pull = _pull.Slice(0, _factor.Size);
        pull.Whole.Span.Clear();
        for (int a = _first; a < _factor.Size; a++)
        {
            int k = _isEmpty[a] ? -1 : set.SlotOf(_columns[a]);
            pull[a] = k < 0 ? 0 : -(((set.Slopes[k] + _slopes[k]) / set.Scale) + gram.Product[k]);
        }

        while (true)
        {
            _step.Whole.CopyFrom(pull.Whole);
            _factor.Solve(_step);
            (double share, int stop) = Advance();
            if (stop < 0)
            {
                return;
            }

            Checkpoint.Pass(Price(_factor.Size));
            _team.Scale(1 - share, pull, pull);
            Remove(stop);
        }
    }

    /// <summary>Returns how far it went, and the place of the unknown that stopped it, or −1.</summary>
    [MethodImpl(Compile.HotLoop)]
    private (double Share, int Stop) Advance()
    {
        (double share, int stop, double end) = (1, -1, 0);
        for (int a = _first; a < _factor.Size; a++)
        {
            if (!_isEmpty[a])
            {
                int k = set.SlotOf(_columns[a]);
                double limit = Limit(_columns[a], set.Values[k], _step[a]), room = limit - set.Guess[k];
                if (Math.Abs(room) < share * Math.Abs(_step[a]))
                {
                    (share, stop, end) = (Math.Abs(room / _step[a]), a, limit);
                }
            }
        }

        for (int a = _first; a < _factor.Size; a++)
        {
            if (!_isEmpty[a])
            {
                ref double value = ref set.Guess[set.SlotOf(_columns[a])];
                value = a == stop ? end : value + (share * _step[a]);
            }
        }

        return (share, stop);
    }

    private void Place(int slot, int place) =>
        (_columns[place], _isEmpty[place], _diagonal[place]) = (set.Columns[slot], false, _bends[slot]);

    private void Remove(int place)
    {
        _factor.Remove(place, _step.Whole);
        _isEmpty[place] = true;
    }

    /// <summary>Writes the entries of H between a slot and some places.</summary>
    [MethodImpl(Compile.Inline)]
    private void Gather(int slot, Column result, int first, int end)
    {
        Column row = gram[slot];
        for (int a = first; a < end; a++)
        {
            result[a] = _isEmpty[a] ? 0 : row[set.SlotOf(_columns[a])];
        }
    }

    /// <summary>Where an unknown leaves the face if it moves with a sign.</summary>
    [MethodImpl(Compile.Inline)]
    private double Limit(int column, double x, double sign) =>
        penalty.Stop(column, x, double.CopySign(double.PositiveInfinity, sign));
}
