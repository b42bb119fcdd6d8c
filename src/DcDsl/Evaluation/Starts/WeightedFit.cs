using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>Moves X towards the least-squares fit of one term's rows under given weights.</summary>
internal sealed class WeightedFit
{
    /// <summary>The fit is only a start, so its damping is crude.</summary>
    public const double DampingFall = 10, DampingRise = 30;

    /// <summary>It ends on the first step that gains this little.</summary>
    public const double LeastGain = 1e-3;

    private readonly Evaluator _sum;
    private readonly Term _term;
    private readonly Jacobian _jacobian;
    private readonly DenseSolver _solver;
    private readonly Column _scales, _metric;

    public WeightedFit(Evaluator sum, Term term)
    {
        (_sum, _term, _jacobian) = (sum, term, new Jacobian(term.Map).Store());
        (_scales, _metric) = (Column.Allocate(sum.Unknowns), Column.Allocate(term.Length));
        _solver = new DenseSolver([new(_jacobian, _metric)], sum.Unknowns);
    }

    /// <summary>Takes up to so many damped steps; on an affine term, one exact one.</summary>
    public void Run(Column weights, int steps, double damping)
    {
        Sweep sweep = _term.Sweep;
        (steps, damping) = _term.IsAffine ? (1, 0) : (steps, damping);
        for (int step = 0; step < steps; step++)
        {
            double before = Squares(weights, 0);
            _sum.Team.Multiply(1, weights, sweep.Derivatives, _metric);
            _sum.Team.Multiply(-1, _metric, sweep.Residuals, sweep.Adjoint);
            _sum.Team.Multiply(1, _metric, sweep.Derivatives, _metric);
            _sum.Direction.Span.Clear();
            _term.Map.AddTranspose(sweep.Adjoint, _sum.Direction);
            _jacobian.Forget();
            _solver.Forget();
            _solver.Assemble();
            _solver.WriteDiagonal(_scales);
            _sum.Team.Scale(damping, _scales, _scales);
            _solver.Factor(_scales);
            _solver.Solve(_sum.Direction);
            _sum.Aim();
            _term.Map.SwapEntries();
            double after = Squares(weights, 1);
            _term.Map.SwapEntries();
            if (after <= before)
            {
                _sum.Advance(1);
                damping /= DampingFall;
                step = after > (1 - LeastGain) * before ? steps : step;
            }
            else
            {
                _sum.Move();
                damping *= DampingRise;
            }
        }
    }

    private double Squares(Column weights, double step)
    {
        _term.Read(step);
        return _sum.Team.Dot(weights, _term.Sweep.Residuals, _term.Sweep.Residuals);
    }
}
