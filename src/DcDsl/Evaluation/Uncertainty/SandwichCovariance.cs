using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// H⁻¹(Σ ggᵀ)H⁻¹, with H the Hessian and g the gradient of a row. H is formed in the variables Rx, in which it is near
/// the identity, so badly conditioned columns cost it no digits.
/// </summary>
internal sealed class SandwichCovariance(Design design)
{
    // A pivot this small is within the error of the differences that give the bends.
    private const double LeastPivotShare = 1e-8;

    private readonly Evaluator _sum = design.Sum;
    private readonly SymmetricMatrix _hessian = new(design.Sum.Unknowns);
    private readonly Column _zeros = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _probe = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _score = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _change = Column.Allocate(design.Sum.Unknowns);

    /// <summary>Takes the factor that makes up for the degrees of freedom that the fit has taken.</summary>
    public Spread Estimate(double inflation)
    {
        AddBends();
        double scatter = AddRows();
        Column step = _sum.Gradient;
        double decrement = design.Step(design.Losses.Select(loss => loss.Term), step);
        bool isNear = design.Rank * decrement <= Spread.PlainDistance * Spread.PlainDistance * scatter;
        if (!_hessian.TryFactor(_zeros, design.LeftOut, LeastPivotShare) || !double.IsFinite(scatter)
            || !(isNear || design.IsRounding(step)))
        {
            return Spread.None(NoErrorReason.NotAtMinimum);
        }

        FreeDirections free = design.Restrict(Solve);
        double[,] covariance = new double[_sum.Unknowns, _sum.Unknowns];
        design.Visit((loss, i, row) =>
        {
            if (AddScore(design.Losses[loss], i, row))
            {
                free.ProjectGradient(_score);
                Solve(_score);
                free.Project(_score);
                Spread.AddSquare(covariance, inflation, _score.Span);
            }
        });
        GC.KeepAlive(this);
        return Spread.Of(covariance);
    }

    private void Solve(Column b)
    {
        design.R.HalfSolve(b);
        _hessian.Solve(b);
        design.R.FinishSolve(b);
    }

    /// <summary>Adds a component to the gradient of its row of data. Returns whether that is now whole.</summary>
    private bool AddScore(LossRows loss, int i, Column row)
    {
        _sum.Team.Add(i < loss.Term.Rows ? _zeros : _score, loss.Scores[i], row, _score);
        return i + loss.Term.Rows >= loss.Term.Length;
    }

    private void AddToHessian(double scale, Column v)
    {
        for (int j = 0; j < v.Length && scale != 0; j++)
        {
            _sum.Team.Add(_hessian.Row(j), scale * v[j], v, _hessian.Row(j));
        }
    }

    /// <summary>Adds the Gauss–Newton part of H, and returns Σ‖g‖², both in the variables Rx.</summary>
    private double AddRows()
    {
        double scatter = 0;
        design.Visit((loss, i, row) =>
        {
            LossRows rows = design.Losses[loss];
            design.R.HalfSolve(row);
            AddToHessian(rows.Curvatures[i], row);
            if (AddScore(rows, i, row))
            {
                scatter += _sum.Team.Dot(_score, _score);
                AddToHessian(rows.Softenings[i % rows.Term.Rows], _score);
            }
        });
        return scatter;
    }

    private void AddBends()
    {
        var bends = new Bends(_sum, design.Losses);
        for (int k = 0; k < _sum.Unknowns && bends.Exist; k++)
        {
            _sum.Team.Clear(_probe);
            _sum.Team.Clear(_change);
            _probe[k] = 1;
            design.R.FinishSolve(_probe);
            bends.AddProduct(_probe, _change);
            design.R.HalfSolve(_change);
            _sum.Team.Add(_hessian.Row(k), 1, _change, _hessian.Row(k));
        }

        GC.KeepAlive(bends);
    }
}
