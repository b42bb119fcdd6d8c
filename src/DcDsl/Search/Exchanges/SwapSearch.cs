using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Iterated local search for the free rows of a tableau. A descent frees, binds or swaps rows while that pays, as in
/// Miller's sequential replacement (1984) and Hawkins's feasible solutions (1994). A kick then forces a few rows
/// across, and holds them there while the others answer.
/// </summary>
internal sealed class SwapSearch(Team team, int capacity)
{
    // The kicks share so many multiplications, of which a look at a swap takes a few. They end sooner once so many for
    // each free row have gained nothing, and some more, which are many on a small tableau: this number over its size.
    private const double Budget = 6e7, SwapWork = 8;
    private const int KicksPerRow = 6, SpareKicks = 3000;
    private const int LargestKick = 3;

    // A solve finds the digits that so many sweeps over the limits leave.
    private const int MostSweeps = 20;

    // As shares of the objective: the least gain that is not rounding, and a rise that would cost too many digits.
    private const double LeastGain = 1e-9;
    private const double WildRise = 1e6;

    private readonly Tableau _best = new(team, capacity);
    private readonly bool[] _isLocked = new bool[capacity];
    private readonly int[] _bound = new int[capacity];
    private readonly double[] _curvatures = new double[capacity];
    private readonly Column _sizes = Column.Allocate(capacity), _multipliers = Column.Allocate(capacity);
    private Candidate[] _rows = [];
    private int _mostFree, _kicks, _patience, _boundCount;
    private bool _isKicked;
    private double _objective, _bestCost, _work, _dearestKick;

    /// <summary>The present choice.</summary>
    public Tableau Tableau { get; } = new(team, capacity);

    /// <summary>Its value within the rows' limits, with the prices of the free ones.</summary>
    public double Cost { get; private set; }

    /// <summary>The size of each row under it.</summary>
    public Column Sizes => _sizes.Slice(0, Tableau.Size);

    /// <summary>Takes a tableau that was written about the rows' sizes to the choice that they stand for.</summary>
    /// <param name="rows">Its rows.</param>
    /// <param name="mostFree">How many of them may be free.</param>
    /// <param name="objective">That of the problem, which sets the scale.</param>
    /// <param name="dearestKick">If finite, a row is kicked only once, alone, and if a swap of it adds less.</param>
    public void Begin(Candidate[] rows, int mostFree, double objective, double dearestKick)
    {
        _dearestKick = dearestKick;
        (_rows, _mostFree, _objective, _kicks, _work) = (rows, mostFree, Math.Abs(objective), 0, 0);
        for (int k = 0; k < Tableau.Size; k++)
        {
            if (rows[k].IsFree && CanFree(k))
            {
                Tableau.Pivot(k);
            }
        }

        // A free row is never taken through 0, so that a wild one costs no digits.
        for (int k = 0; k < Tableau.Size; k++)
        {
            if (Tableau.IsFree(k))
            {
                Tableau.Right[k] -= rows[k].Size;
            }
            else
            {
                team.Add(Tableau.Right, -rows[k].Size, Tableau[k], Tableau.Right);
            }
        }

        (Tableau.Value, _bestCost, _patience, _isKicked) = (0, double.PositiveInfinity, 0, true);
        Measure();
    }

    /// <summary>
    /// Goes to the next local minimum, with or without the rows of a kick held. Returns false once more are not worth
    /// looking for.
    /// </summary>
    public bool Next(ref SplitMix random)
    {
        if (!_isKicked)
        {
            Tableau.CopyFrom(_best);
            ListBound();
            for (; !_isKicked && _kicks < _patience && _work < Budget; _kicks++)
            {
                _isKicked = Kick(ref random);
            }

            if (_isKicked)
            {
                Descend();
            }

            return _isKicked;
        }

        _isKicked = false;
        Array.Clear(_isLocked);
        Descend();
        if (Cost < _bestCost - (LeastGain * _objective))
        {
            _best.CopyFrom(Tableau);
            (_bestCost, _patience) = (Cost, _kicks + (double.IsFinite(_dearestKick)
                ? Tableau.FreeCount
                : (SpareKicks / Tableau.Size) + (KicksPerRow * Tableau.FreeCount)));
        }

        return true;
    }

    /// <summary>Binds each free row in turn, unless that is too dear. Later kicks also move rows at random.</summary>
    private bool Kick(ref SplitMix random)
    {
        (int row, double most) = (Nth(isFree: true, _kicks), _dearestKick);
        if (double.IsFinite(most) && (row < 0 || Partner(row, ref most) < 0))
        {
            return false;
        }

        int others = _kicks < Tableau.FreeCount || double.IsFinite(most) ? 0 : 1 + random.Below(LargestKick);
        Force(row);
        for (int k = random.Below(others + 1); k > 0; k--)
        {
            Force(Nth(isFree: true, random.Below(Tableau.Size)));
        }

        for (int k = 0; k < others; k++)
        {
            Force(Nth(isFree: false, random.Below(Tableau.Size)));
        }

        return true;
    }

    /// <summary>One of the rows of a side, counted round, or −1.</summary>
    private int Nth(bool isFree, int number)
    {
        int count = isFree ? Tableau.FreeCount : Tableau.Size - Tableau.FreeCount, row = -1;
        for (int left = count > 0 ? number % count : -1; left >= 0; left -= Tableau.IsFree(row) == isFree ? 1 : 0)
        {
            row++;
        }

        return row;
    }

    /// <summary>Takes a row to the other side, and locks it there.</summary>
    private void Force(int row)
    {
        if (row >= 0 && !_isLocked[row]
            && (Tableau.IsFree(row) ? Tableau.Change(row) <= WildRise * _objective : CanFree(row)))
        {
            _isLocked[row] = Pivot(row);
        }
    }

    private void Descend()
    {
        // Rounding could make moves go round in a circle.
        for (int moves = 0; moves < 4 * Tableau.Size && (Repair() || Flip() || Swap()); moves++)
        {
        }

        Measure();
    }

    /// <summary>The moves heed only the signs. Hildreth's dual coordinate ascent brings in the other limits.</summary>
    private void Measure()
    {
        (Column sizes, Cost) = (Sizes, Tableau.Value);
        _multipliers.Span.Clear();
        team.Scale(-1, Tableau.Right, sizes);
        bool hasMoved = true;
        for (int sweeps = 0; sweeps < MostSweeps && hasMoved; sweeps++)
        {
            hasMoved = false;
            for (int k = 0; k < sizes.Length; k++)
            {
                double yielding = -Tableau[k][k], unheld = sizes[k] + (yielding * _multipliers[k]);
                if (Tableau.IsFree(k) && _rows[k].Excess(unheld) / yielding is var next && next != _multipliers[k])
                {
                    team.Add(sizes, next - _multipliers[k], Tableau[k], sizes);
                    (_multipliers[k], hasMoved) = (next, true);
                }
            }
        }

        for (int k = 0; k < sizes.Length; k++)
        {
            sizes[k] = Tableau.IsFree(k) ? sizes[k] : 0;
            Cost += Tableau.IsFree(k) ? _rows[k].Price - (_multipliers[k] * (Tableau.Right[k] + sizes[k]) / 2) : 0;
        }
    }

    /// <summary>Binds a row that the others have taken to a sign that it may not have.</summary>
    private bool Repair()
    {
        for (int k = 0; k < Tableau.Size; k++)
        {
            if (Tableau.IsFree(k) && !_rows[k].Allows(-Tableau.Right[k]))
            {
                Pivot(k);
                return _isLocked[k] = true;
            }
        }

        return false;
    }

    private bool Flip()
    {
        (int best, double least) = (-1, -LeastGain * _objective);
        for (int k = 0; k < Tableau.Size; k++)
        {
            double change = Tableau.Change(k) + (Tableau.IsFree(k) ? -_rows[k].Price : _rows[k].Price);
            if (change < least && !_isLocked[k]
                && (Tableau.IsFree(k) || (CanFree(k) && _rows[k].Allows(-Tableau.Right[k]))))
            {
                (best, least) = (k, change);
            }
        }

        return Pivot(best);
    }

    private bool Swap()
    {
        ListBound();
        (int leaving, int entering, double least) = (-1, -1, -LeastGain * _objective);
        for (int j = 0; j < Tableau.Size; j++)
        {
            if (Tableau.IsFree(j) && !_isLocked[j] && Partner(j, ref least) is >= 0 and var i)
            {
                (leaving, entering) = (j, i);
            }
        }

        return Pivot(leaving) && Pivot(entering);
    }

    private void ListBound()
    {
        _boundCount = 0;
        for (int i = 0; i < Tableau.Size; i++)
        {
            (_bound[_boundCount], _curvatures[_boundCount]) = (i, Tableau[i][i]);
            _boundCount += Tableau.IsFree(i) || _isLocked[i] ? 0 : 1;
        }
    }

    /// <summary>The listed row that best takes the place of a free one, if that adds under the least, or −1.</summary>
    private int Partner(int row, ref double least)
    {
        (Column links, Column right, int partner) = (Tableau[row], Tableau.Right, -1);
        (double inverse, double rise) = (1 / links[row], Tableau.Change(row));
        for (int k = 0; k < _boundCount && rise <= WildRise * _objective; k++)
        {
            // The multiplier of row i and the curvature along it, once the free row is bound.
            int i = _bound[k];
            double share = links[i] * inverse, multiplier = right[i] - (share * right[row]);
            double curvature = _curvatures[k] - (share * links[i]), cost = rise - _rows[row].Price + _rows[i].Price;
            if (multiplier * multiplier > 2 * curvature * (cost - least)
                && curvature > _rows[i].LeastCurvature && _rows[i].Allows(-multiplier))
            {
                (partner, least) = (i, cost - (multiplier * multiplier / (2 * curvature)));
            }
        }

        _work += SwapWork * _boundCount;
        return partner;
    }

    private bool CanFree(int row) => Tableau.FreeCount < _mostFree && Tableau[row][row] > _rows[row].LeastCurvature;

    private bool Pivot(int row)
    {
        if (row >= 0)
        {
            Tableau.Pivot(row);
            _work += (double)Tableau.Size * Tableau.Size;
        }

        return row >= 0;
    }
}
