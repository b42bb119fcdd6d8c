using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Goldfarb and Idnani's dual active-set method (1983), for the move d that minimises ½dᵀHd + g·d with
/// low ≤ z + Cd ≤ high and a definite H. It starts at the free minimum, and takes in the most violated row until none
/// is left. A row whose multiplier falls to 0 on the way is released.
/// </summary>
internal sealed class DualActiveSet(Team team, int unknowns, int rows)
{
    // A normal whose free part is under this share of it is a combination of the working set, but for rounding.
    private const double DependentShare = 1e-11;

    // A miss of this share of a row's terms is rounding, and taking the row in would only cycle.
    private const double MissRounding = 4 * Simd.Epsilon;

    // The method ends in about as many changes as there are unknowns. This many for each means that it cycles.
    private const int MostChanges = 20;

    private readonly WorkingSetFactor _factor = new(team, unknowns);
    private readonly int[] _set = new int[unknowns];
    private readonly Column _normal = Column.Allocate(unknowns), _transformed = Column.Allocate(unknowns);
    private readonly Column _free = Column.Allocate(unknowns), _shifts = Column.Allocate(unknowns);
    private readonly Column _step = Column.Allocate(unknowns), _units = Column.Allocate(unknowns);
    private readonly Column _values = Column.Allocate(rows), _inverseLengths = Column.Allocate(rows);
    private int _changes;

    /// <summary>C.</summary>
    public DenseColumns Normals { get; } = new(rows, unknowns);

    /// <summary>z.</summary>
    public Column Offsets { get; } = Column.Allocate(rows);

    public Column Low { get; } = Column.Allocate(rows);

    public Column High { get; } = Column.Allocate(rows);

    /// <summary>d.</summary>
    public Column Move { get; } = Column.Allocate(unknowns);

    /// <summary>y, with Hd + g + Cᵀy = 0. It is positive on a high end, and negative on a low one.</summary>
    public Column Multipliers { get; } = Column.Allocate(rows);

    /// <summary>+1 for a row that is held at its high end, −1 at its low end, and otherwise 0.</summary>
    public Column Sides { get; } = Column.Allocate(rows);

    /// <summary>Starts with no row held, once the normals are written and H is factored.</summary>
    public void Begin(SymmetricMatrix hessian)
    {
        _factor.Begin(hessian);
        Multipliers.Span.Clear();
        Sides.Span.Clear();
        _inverseLengths.Span.Clear();
        for (int j = 0; j < unknowns; j++)
        {
            _units[j] = Math.Sqrt(hessian[j, j]);
            team.Multiply(1, Normals[j].Whole, Normals[j].Whole, _values.Whole);
            team.Add(_inverseLengths.Whole, 1 / hessian[j, j], _values.Whole, _inverseLengths.Whole);
        }

        for (int i = 0; i < rows; i++)
        {
            _inverseLengths[i] = 1 / Math.Sqrt(_inverseLengths[i]);
        }
    }

    /// <summary>
    /// Finds the move, from the present working set. So a second call, with the gradient and the offsets of the point
    /// that the first led to, is a step of iterative refinement. It ends early where no move meets the rows.
    /// </summary>
    /// <param name="gradient">g.</param>
    /// <param name="x">The point, whose rounding the offsets have.</param>
    public void Solve(Column gradient, Column x)
    {
        _changes = 0;
        MinimiseOnSet(gradient);
        while (FindViolated(x) is int row and >= 0 && TakeIn(row))
        {
            Checkpoint.Pass((double)unknowns * unknowns * rows);
        }
    }

    /// <summary>Writes g + Cᵀy, and returns ½ of its square in the metric H⁻¹: what the Lagrangian can gain.</summary>
    public double Stationarity(Column gradient, Column residual)
    {
        residual.CopyFrom(gradient);
        Normals.AddTranspose(team, Multipliers, residual);
        _factor.Transform(residual, _transformed);
        return team.Dot(_transformed, _transformed) / 2;
    }

    /// <summary>The end at which a row of the working set is held.</summary>
    public double End(int row) => Sides[row] > 0 ? High[row] : Low[row];

    private void MinimiseOnSet(Column gradient)
    {
        Stationarity(gradient, _normal);
        int count = _factor.Count;
        for (int k = 0; k < count; k++)
        {
            _shifts[k] = Offsets[_set[k]] - End(_set[k]);
        }

        _factor.SolveTranspose(_shifts);
        for (int j = 0; j < unknowns; j++)
        {
            _free[j] = j < count ? -_shifts[j] : -_transformed[j];
            _shifts[j] = j < count ? _transformed[j] - _shifts[j] : 0;
        }

        _factor.Expand(_free, Move);
        _factor.Solve(_shifts);
        ShiftMultipliers(1);
    }

    /// <summary>The row farthest outside, in units that no scaling of a row or a column changes; or −1.</summary>
    [MethodImpl(Compile.HotLoop)]
    private int FindViolated(Column x)
    {
        double worst = 0;
        for (int j = 0; j < unknowns; j++)
        {
            worst = double.MaxNative(worst, MissRounding * _units[j] * (Math.Abs(x[j]) + Math.Abs(Move[j])));
        }

        Normals.Multiply(team, Move, _values);
        (Column values, Column offsets, Column low, Column high, int found) = (_values, Offsets, Low, High, -1);
        for (int i = 0; i < rows; i++)
        {
            double value = values[i] += offsets[i];
            double miss = (value > high[i] ? value - high[i] : low[i] - value) * _inverseLengths[i];
            if (miss > worst && Sides[i] == 0)
            {
                (worst, found) = (miss, i);
            }
        }

        return found;
    }

    /// <summary>Raises a violated row's multiplier until it is met. Returns false if nothing would meet it.</summary>
    [MethodImpl(Compile.HotLoop)]
    private bool TakeIn(int row)
    {
        double side = _values[row] > High[row] ? 1 : -1;
        double miss = side * (_values[row] - (side > 0 ? High[row] : Low[row]));
        for (int j = 0; j < unknowns; j++)
        {
            _normal[j] = Normals[j][row];
        }

        while (++_changes <= MostChanges * unknowns)
        {
            double squares = Split(), whole = team.Dot(_transformed.Whole, _transformed.Whole);
            double full = squares > DependentShare * DependentShare * whole ? miss / squares : double.PositiveInfinity;
            (double length, int blocking) = FindBlocking(side, full);
            if (!double.IsFinite(length))
            {
                return false;
            }

            ShiftMultipliers(side * length);
            Multipliers[row] += side * length;
            if (double.IsFinite(full))
            {
                _factor.Expand(_free, _step);
                team.Add(Move.Whole, -side * length, _step.Whole, Move.Whole);
                miss -= length * squares;
            }

            if (blocking < 0)
            {
                (_set[_factor.Count], Sides[row]) = (row, side);
                _factor.Add(_transformed, Math.Sqrt(squares), _step);
                return true;
            }

            Release(blocking);
        }

        return false;
    }

    /// <summary>
    /// Splits the normal into its combination of the working set and its free part. Returns the square of that part.
    /// </summary>
    private double Split()
    {
        _factor.Transform(_normal, _transformed);
        _free.CopyFrom(_transformed);
        _shifts.CopyFrom(_transformed);
        _free.Span[.._factor.Count].Clear();
        _factor.Solve(_shifts);
        return team.Dot(_free.Whole, _free.Whole);
    }

    /// <summary>The ratio test: the first inequality whose multiplier reaches 0 within a length, or −1.</summary>
    private (double Length, int Place) FindBlocking(double side, double length)
    {
        int place = -1;
        for (int k = 0; k < _factor.Count; k++)
        {
            int row = _set[k];
            double fall = side * Sides[row] * _shifts[k], room = double.MaxNative(Sides[row] * Multipliers[row], 0);
            if (fall > 0 && room < length * fall && Low[row] < High[row])
            {
                (length, place) = (room / fall, k);
            }
        }

        return (length, place);
    }

    private void ShiftMultipliers(double length)
    {
        for (int k = 0; k < _factor.Count; k++)
        {
            Multipliers[_set[k]] -= length * _shifts[k];
        }
    }

    private void Release(int place)
    {
        Multipliers[_set[place]] = Sides[_set[place]] = 0;
        _factor.Remove(place);
        Array.Copy(_set, place + 1, _set, place, _factor.Count - place);
    }
}
