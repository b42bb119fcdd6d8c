using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// Squared and linear terms under linear constraints, written out for <see cref="DualActiveSet"/>. Its rows are those
/// of the constraints, and then one for the bounds of each unknown.
/// </summary>
internal sealed class QuadraticProgram : IDirectMethod
{
    // On dense rows the method is about four times as fast as Newton steps at any size, so memory sets its limit:
    // 130 MB of factors.
    private const int MostUnknowns = 2048;

    // Where no map is dense, Newton steps on a sparse or banded factor draw level at this size.
    private const int MostSparseUnknowns = 44;

    private readonly Evaluator _sum;
    private readonly Jacobian[] _jacobians;
    private readonly SymmetricMatrix _hessian;
    private readonly DualActiveSet _method;
    private readonly Column _start, _zeros, _weights;
    private readonly int _firstBound;
    private double _objective, _squares, _magnitude;

    private QuadraticProgram(Evaluator sum)
    {
        int unknowns = sum.Unknowns;
        (_sum, _firstBound) = (sum, sum.Constraints.Multipliers.Length);
        _jacobians = Array.ConvertAll(sum.Terms, term => new Jacobian(term.Map).Store());
        (_hessian, _method) = (new(unknowns), new(sum.Team, unknowns, _firstBound + unknowns));
        (_start, _zeros) = (Column.Allocate(unknowns), Column.Allocate(unknowns));
        _weights = Column.Allocate(sum.Terms.Max(term => term.Length));
        for (int j = 0; j < unknowns; j++)
        {
            _method.Normals[j][_firstBound + j] = 1;
        }
    }

    public static QuadraticProgram? For(Evaluator sum) =>
        sum is { IsAffine: true, Constraints.Terms.Length: > 0, Domain.Layout: null }
        && Array.TrueForAll(sum.Terms, term => Suits(term) && Fits(term, sum.Unknowns))
        && sum.Terms.Sum(term => term.Smoother.IsQuadratic ? term.Length : 0L) >= sum.Unknowns
        && sum.Unknowns <= (Array.Exists(sum.Terms, IsDense) ? MostUnknowns : MostSparseUnknowns)
            ? new(sum)
            : null;

    public DirectAnswer? Solve(double tolerance, CancellationToken cancellation)
    {
        // The method has no use for a start, whose rounding would only spoil the rows that should vanish.
        _start.CopyFrom(_sum.X);
        _sum.X.Span.Clear();
        _sum.Begin(augmented: false);
        Observe();
        if (!double.IsFinite(_objective) || !Assemble())
        {
            return null;
        }

        DirectAnswer first = Step();
        return first.Gap <= tolerance * first.Scale ? first : Step();
    }

    public void Undo() => _sum.X.CopyFrom(_start);

    private static bool Suits(Term term) =>
        term.Width == 1 && term.Parts == RowParts.Here
        && term.Smoother is { IsQuadratic: true } or { IsLinear: true, IsSmooth: true }
            or { IsConstraint: true, CouplesRows: false };

    private static bool Fits(Term term, int unknowns) =>
        (term.Map.HasEntries && !term.Smoother.IsConstraint)
        || (long)term.Length * unknowns <= SolverChoice.MostWrittenEntries;

    private static bool IsDense(Term term) => term.Map.Structure >= Structure.Dense;

    /// <summary>Works out the objective, its gradient and the values of the rows at X.</summary>
    private void Observe()
    {
        _sum.Move();
        _sum.Gradient.Span.Clear();
        (_objective, _squares, _magnitude, int first) = (0, 0, 0, 0);
        foreach (Term term in _sum.Terms)
        {
            term.Observe(0);
            if (term.Smoother.IsConstraint)
            {
                _method.Offsets.Slice(first, term.Length).CopyFrom(term.State.Residuals);
                (term.LatestValue, first) = (0, first + term.Length);
                continue;
            }

            double value = term.LatestValue = term.Reinspect();
            term.AddGradient(_sum.Gradient);
            (_objective, _magnitude) = (_objective + value, _magnitude + Math.Abs(value));
            _squares += term.Smoother.IsQuadratic ? value : 0;
        }

        _method.Offsets.Slice(_firstBound, _sum.Unknowns).CopyFrom(_sum.X);
    }

    /// <summary>Writes the rows, and factors the Hessian. Returns false if that is not clearly definite.</summary>
    private bool Assemble()
    {
        _hessian.Clear();
        for (int k = 0, first = 0; k < _jacobians.Length; k++)
        {
            Term term = _sum.Terms[k];
            _jacobians[k].Forget();
            if (term.Smoother.IsConstraint)
            {
                WriteRows(term, _jacobians[k], first);
                first += term.Length;
            }
            else if (term.Smoother.IsQuadratic)
            {
                Column weights = _weights.Slice(0, term.Length);
                weights.Whole.Span.Clear();
                term.Smoother.Curvature(term.State, weights);
                _sum.Team.Multiply(term.Weight, weights, term.State.Weights, weights);
                _sum.Team.Multiply(1, weights, term.Sweep.Derivatives, weights);
                _sum.Team.Multiply(1, weights, term.Sweep.Derivatives, weights);
                _jacobians[k].AddGram(weights, _hessian);
            }
        }

        for (int j = 0; j < _sum.Unknowns; j++)
        {
            _method.Low[_firstBound + j] = _sum.Bounds?.Lower[j] ?? double.NegativeInfinity;
            _method.High[_firstBound + j] = _sum.Bounds?.Upper[j] ?? double.PositiveInfinity;
        }

        bool isDefinite = _hessian.TryFactor(_zeros, [], DirectSolver.LeastPivotShare);
        if (isDefinite)
        {
            _method.Begin(_hessian);
        }

        return isDefinite;
    }

    private void WriteRows(Term constraint, Jacobian jacobian, int first)
    {
        for (int j = 0; j < _sum.Unknowns; j++)
        {
            Column entries = _method.Normals[j].Slice(first, constraint.Length);
            jacobian.CopyColumn(j, 0, entries);
            _sum.Team.Multiply(1, entries, constraint.Sweep.Derivatives, entries);
        }

        double low = constraint.Smoother.ConvexProx(double.NegativeInfinity, 1);
        double high = constraint.Smoother.ConvexProx(double.PositiveInfinity, 1);
        for (int i = 0; i < constraint.Length; i++)
        {
            (_method.Low[first + i], _method.High[first + i]) = constraint.Weight * constraint.State.Weights[i] > 0
                ? (low, high)
                : (double.NegativeInfinity, double.PositiveInfinity);
        }
    }

    private DirectAnswer Step()
    {
        _method.Solve(_sum.Gradient, _sum.X);
        _sum.Team.Add(_sum.X, 1, _method.Move, _sum.X);
        int first = 0;
        foreach (Term term in _sum.Constraints.Terms)
        {
            Land(first, term.IsBare ? term.Length : 0);
            first += term.Length;
        }

        Land(first, _sum.Unknowns);
        _sum.Domain.MoveIn();
        Observe();
        DirectAnswer answer = Certify();
        _sum.Constraints.Multipliers.CopyFrom(_method.Multipliers.Slice(0, _firstBound));
        return answer;
    }

    /// <summary>Of rows that are the unknowns themselves, puts those that are held exactly on their ends.</summary>
    private void Land(int first, int count)
    {
        for (int j = 0; j < count; j++)
        {
            _sum.X[j] = _method.Sides[first + j] == 0 ? _sum.X[j] : _method.End(first + j);
        }
    }

    /// <summary>
    /// Weak duality, from the terms' own residuals at X: the optimum is at least the minimum of the Lagrangian, for any
    /// multipliers. The rounding of those residuals is charged too.
    /// </summary>
    private DirectAnswer Certify()
    {
        double gap = _method.Stationarity(_sum.Gradient, _sum.Scratch), violation = 0;
        gap += (Simd.SumRounding * _magnitude) + (ConstraintRows.Rounding * TermsOfSquares() * Math.Sqrt(2 * _squares));
        for (int i = 0; i < _method.Offsets.Length; i++)
        {
            double z = _method.Offsets[i], y = _method.Multipliers[i], low = _method.Low[i], high = _method.High[i];
            double miss = z > high ? z - high : z < low ? low - z : 0;
            if (y == 0 && miss == 0 && !double.IsNaN(z))
            {
                continue;
            }

            double rounding = ConstraintRows.Rounding * TermsOf(i), end = y > 0 ? high : y < 0 ? low : z;
            gap += miss <= rounding ? Math.Abs(y) * (Math.Abs(end - z) + rounding) : double.PositiveInfinity;
            violation = Math.Max(violation, miss);
        }

        return new(_objective, gap, _squares, violation);
    }

    /// <summary>The size of the terms of the squared residuals.</summary>
    private double TermsOfSquares()
    {
        double total = 0;
        for (int j = 0; j < _sum.Unknowns; j++)
        {
            total += Math.Abs(_sum.X[j]) * Math.Sqrt(_hessian[j, j]);
        }

        return total;
    }

    /// <summary>Those of a row. One whose terms all vanish has no rounding, and must be met exactly.</summary>
    private double TermsOf(int row)
    {
        double total = Math.Abs(_method.Offsets[row]);
        for (int j = 0; j < _sum.Unknowns; j++)
        {
            total += Math.Abs(_method.Normals[j][row] * _sum.X[j]);
        }

        return total;
    }
}
