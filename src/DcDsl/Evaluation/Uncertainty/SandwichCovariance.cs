using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// H⁻¹(Σ ggᵀ)H⁻¹, with H the Hessian and g the gradient of a row. H is formed in the variables Rx, in which it is near
/// the identity, so badly conditioned columns cost it no digits.
/// </summary>
internal sealed class SandwichCovariance(Design design)
{
    // A central difference is best near the cube root of the rounding error. An unknown with a large offset says
    // nothing of the scale on which the formula bends, so the residuals may change by only a small share too.
    private const double ProbeShare = 1e-5;
    private const double ResidualShare = 1e-2;

    // A pivot this small is within the error of those differences.
    private const double LeastPivotShare = 1e-8;

    private readonly Evaluator _sum = design.Sum;
    private readonly SymmetricMatrix _hessian = new(design.Sum.Unknowns);
    private readonly Column _zeros = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _probe = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _score = Column.Allocate(design.Sum.Unknowns);
    private readonly Column _change = Column.Allocate(design.Sum.Unknowns);

    /// <summary>Returns null if the point is not a minimum.</summary>
    /// <param name="inflation">The factor that makes up for the degrees of freedom that the fit has taken.</param>
    public Spread? Estimate(double inflation)
    {
        AddBends();
        Column step = _sum.Gradient;
        double scatter = AddRows(step);
        bool isNear = design.Rank * _sum.Team.Dot(step, step) <= Spread.PlainDistance * Spread.PlainDistance * scatter;
        if (!_hessian.TryFactor(_zeros, design.LeftOut, LeastPivotShare) || !double.IsFinite(scatter))
        {
            return null;
        }

        FinishSolve(step);
        if (!isNear && !design.IsRounding(step))
        {
            return null;
        }

        double[,] covariance = new double[_sum.Unknowns, _sum.Unknowns];
        design.Visit((loss, i, row) =>
        {
            if (AddScore(design.Losses[loss], i, row))
            {
                design.R.HalfSolve(_score);
                FinishSolve(_score);
                Spread.AddSquare(covariance, inflation, _score.Span);
            }
        });
        GC.KeepAlive(this);
        return new Spread(covariance, []);
    }

    private void FinishSolve(Column whitened)
    {
        _hessian.Solve(whitened);
        design.R.FinishSolve(whitened);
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

    /// <summary>Adds the Gauss–Newton part of H, writes Σ g, and returns Σ‖g‖², all in the variables Rx.</summary>
    private double AddRows(Column gradient)
    {
        double scatter = 0;
        _sum.Team.Clear(gradient);
        design.Visit((loss, i, row) =>
        {
            LossRows rows = design.Losses[loss];
            design.R.HalfSolve(row);
            AddToHessian(rows.Curvatures[i], row);
            if (AddScore(rows, i, row))
            {
                _sum.Team.Add(gradient, 1, _score, gradient);
                scatter += _sum.Team.Dot(_score, _score);
                AddToHessian(rows.Softenings[i % rows.Term.Rows], _score);
            }
        });
        return scatter;
    }

    /// <summary>Adds the formulas' second derivatives, from how the gradient of the present slopes changes.</summary>
    private void AddBends()
    {
        foreach (Term term in design.Losses.Select(loss => loss.Term).Where(term => !term.IsAffine))
        {
            term.Inspect(0);
            double size = OrderStatistics.TypicalSize(term.Sweep.Residuals, term.Settings.RowWeights);
            for (int k = 0; k < _sum.Unknowns; k++)
            {
                _sum.Team.Clear(_probe);
                _probe[k] = 1;
                design.R.FinishSolve(_probe);
                WriteBend(term, size);
                design.R.HalfSolve(_change);
                _sum.Team.Add(_hessian.Row(k), 1, _change, _hessian.Row(k));
            }

            _sum.Halt();
        }
    }

    private void WriteBend(Term term, double residualSize)
    {
        Column motion = NewtonModel.Motion(term, _probe);
        double speed = Math.Sqrt(_sum.Team.Dot(motion, motion) / term.Length);
        double step = Domain.ProbeStep(_sum.X, _probe, ProbeShare);
        step = residualSize > 0 && speed > 0 ? Math.Min(step, ResidualShare * residualSize / speed) : step;
        _sum.Team.Clear(_change);
        AddGradient(term, -step);
        _sum.Team.Scale(-1, _change, _change);
        AddGradient(term, step);
        _sum.Team.Scale(0.5 / step, _change, _change);
        term.Observe(0);
    }

    private void AddGradient(Term term, double step)
    {
        _sum.Team.Scale(step, _probe, _sum.Direction);
        _sum.Aim();
        term.Observe(1);
        term.WriteAdjoint();
        term.AddGradient(_change);
    }
}
