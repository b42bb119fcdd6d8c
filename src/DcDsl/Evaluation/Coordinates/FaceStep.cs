using System.Runtime.CompilerServices;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Newton's step on the face of a point: the unknowns that are neither 0 nor on a bound, where the penalty is smooth.
/// Sweeps find the face quickly, but cross it slowly where columns are correlated. An unknown that the step takes to 0
/// or to a bound stays there, and the others go on.
/// </summary>
internal sealed class FaceStep(Domain domain, GramResponse gram, CoordinatePenalty penalty)
{
    // Each unknown that is stopped costs a solve, and a column of memory. Past so many, a new factor is cheaper.
    private const int MostStops = 48;

    // With this share of the diagonal, dependent columns give a long step that ends where one of them is 0.
    private const double Ridge = 1e-11;

    // A factor still serves if the diagonal has changed by no more than this share of what the penalty adds.
    private const double SameShare = 1e-3;

    // A factor does this many multiplications in the time that a sweep takes for one. Gathering an entry takes so many.
    private const double FactorSpeed = 3;
    private const double GatherCost = 4;

    private readonly SymmetricMatrix _matrix = new(gram.Capacity, isCleared: false);
    private readonly Team _team = new();

    // By position on the face: the place in the working set, and the column and diagonal that were factored.
    private readonly int[] _places = new int[gram.Capacity], _factored = new int[gram.Capacity];
    private readonly Column _diagonal = Column.Allocate(gram.Capacity), _bends = Column.Allocate(gram.Capacity);
    private readonly Column _step = Column.Allocate(gram.Capacity);

    // For each stopped unknown, its position and how the others answer a pull on it, given the earlier stops.
    private readonly int[] _stops = new int[MostStops];
    private readonly DenseColumns _answers = new(gram.Capacity, Math.Min(MostStops, gram.Capacity));
    private int _size;
    private int _version = -1;

    /// <summary>What a new factor costs, in sweeps.</summary>
    public double Cost(WorkingSet set)
    {
        double size = set.Count - set.Values.Span[..set.Count].Count(0);
        return size * ((size / 6 / FactorSpeed) + GatherCost) / gram.Count;
    }

    /// <summary>Writes the point that the step leads to as the set's guess. Returns false if there is none.</summary>
    /// <param name="set">The point.</param>
    /// <param name="version">That of the row metric.</param>
    /// <param name="mayFactor">Whether to go on if the last factor does not serve.</param>
    public bool Guess(WorkingSet set, int version, bool mayFactor)
    {
        bool isFactored = Find(set) && version == _version;
        if (_size == 0 || !(isFactored || (mayFactor && Factor(set, version))))
        {
            return false;
        }

        set.Values.Span[..set.Count].CopyTo(set.Guess.Span);
        _step.Whole.Span[_size..].Clear();
        _matrix.Solve(_step);
        for (int stops = 0; Advance(set) is int stop and >= 0 && stops < _answers.Columns; stops++)
        {
            Hold(stop, stops);
        }

        return true;
    }

    /// <summary>Lists the face, with its slopes and bends. Returns whether it is the one that was factored.</summary>
    [MethodImpl(Compile.HotLoop)]
    private bool Find(WorkingSet set)
    {
        bool isSame = true;
        _size = 0;
        for (int k = 0; k < set.Count; k++)
        {
            (int j, double x) = (set.Columns[k], set.Values[k]);
            if (x != 0 && set.Curvatures[k] > 0 && x != Limit(j, x, -1) && x != Limit(j, x, 1))
            {
                (double slope, double bend) = penalty.Derivatives(j, x);
                double own = (bend + (Ridge * set.Curvatures[k])) / set.Scale;
                isSame &= _factored[_size] == j && Math.Abs(own - _diagonal[_size]) <= SameShare * Math.Abs(own);
                (_places[_size], _bends[_size]) = (k, own);
                _step[_size++] = -(((set.Slopes[k] + slope) / set.Scale) + gram.Slope(k, j));
            }
        }

        return isSame && _size == _matrix.Size;
    }

    [MethodImpl(Compile.HotLoop)]
    private bool Factor(WorkingSet set, int version)
    {
        _matrix.Size = _size;
        for (int a = 0; a < _size; a++)
        {
            (_factored[a], _diagonal[a]) = (set.Columns[_places[a]], _bends[a]);
            Column row = _matrix.Row(a);
            for (int b = 0; b <= a; b++)
            {
                row[b] = gram[_places[a], _places[b]];
            }
        }

        _version = _matrix.TryFactor(_diagonal, [], leastShare: 0) ? version : -1;
        return _version >= 0;
    }

    /// <summary>Goes along the step until an unknown stops. Returns its position, or −1 at the end.</summary>
    [MethodImpl(Compile.HotLoop)]
    private int Advance(WorkingSet set)
    {
        (double share, int stop, double end) = (1, -1, 0);
        for (int a = 0; a < _size; a++)
        {
            int k = _places[a];
            double limit = Limit(set.Columns[k], set.Values[k], _step[a]), room = limit - set.Guess[k];
            if (Math.Abs(room) < share * Math.Abs(_step[a]))
            {
                (share, stop, end) = (Math.Abs(room / _step[a]), a, limit);
            }
        }

        for (int a = 0; a < _size; a++)
        {
            set.Guess[_places[a]] = a == stop ? end : set.Guess[_places[a]] + (share * _step[a]);
            _step[a] *= 1 - share;
        }

        return stop;
    }

    /// <summary>Turns the rest of the step into Newton's step with one more unknown held.</summary>
    private void Hold(int position, int earlier)
    {
        Column answer = _answers[earlier].Slice(0, _size);
        answer.Whole.Span.Clear();
        answer[position] = 1;
        _matrix.Solve(answer);
        for (int s = 0; s < earlier; s++)
        {
            Cancel(answer, s);
        }

        _stops[earlier] = position;
        Cancel(_step, earlier);
        foreach (int stop in _stops.AsSpan(0, earlier))
        {
            _step[stop] = 0;
        }
    }

    private void Cancel(Column vector, int stop)
    {
        Column answer = _answers[stop].Slice(0, _size);
        _team.Add(vector, -vector[_stops[stop]] / answer[_stops[stop]], answer, vector);
        vector[_stops[stop]] = 0;
    }

    /// <summary>Where an unknown leaves the face if it moves with a sign.</summary>
    [MethodImpl(Compile.Inline)]
    private double Limit(int column, double x, double sign)
    {
        double end = (x < 0) != (sign < 0) ? 0 : double.CopySign(double.PositiveInfinity, sign);
        return domain.Bounds?.Clamp(column, end) ?? end;
    }
}
