using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>Least squares on the rows of an affine term, by a dense factor.</summary>
internal sealed class AffineFit : LeastSquaresFit
{
    // A direction that is worth finding stands well out, and the power method soon has it.
    private const int PowerSteps = 8;

    private readonly Evaluator _sum;
    private readonly Term _term;
    private readonly Jacobian _jacobian;
    private readonly DenseSolver _solver;
    private readonly Column _noDamping, _metric, _pulls, _step;

    public AffineFit(Evaluator sum, Term term)
    {
        (_sum, _term, _jacobian) = (sum, term, new Jacobian(term.Map).Store());
        (_metric, _pulls) = (Column.Allocate(term.Length), Column.Allocate(term.Length));
        (_noDamping, _solver) = (Column.Allocate(sum.Unknowns), new([new(_jacobian, _metric)], sum.Unknowns));
        _step = Column.Allocate(sum.Unknowns);
    }

    public override void Run(Column weights, int steps, double damping)
    {
        Factor(weights);
        if (Regress(weights, _term.Sweep.Residuals))
        {
            _sum.Team.Scale(-1, _step, _sum.Direction);
            _sum.Aim();
            _sum.Advance(1);
        }
    }

    /// <summary>
    /// Writes how all the rows move along the direction in which some of them move least, as a share of all.
    /// </summary>
    public void ProjectOnWeakest(Column weights, Column motion)
    {
        Factor(weights);
        var random = new SplitMix(0, 0);
        foreach (ref double entry in motion.Span)
        {
            entry = random.Uniform() - 0.5;
        }

        for (int k = 0; k < PowerSteps && Regress(_term.Settings.RowWeights, motion); k++)
        {
            Column moved = NewtonModel.Motion(_term, _step);
            if (1 / Math.Sqrt(_sum.Team.Dot(moved, moved)) is > 0 and < double.PositiveInfinity and var scale)
            {
                _sum.Team.Scale(scale, moved, motion);
            }
        }
    }

    private void Factor(Column weights)
    {
        _term.Read(0);
        _term.WriteMotion(weights, _metric);
        _term.WriteMotion(_metric, _metric);
        _jacobian.Forget();
        _solver.Forget();
        _solver.Assemble();
        _solver.Factor(_noDamping);
    }

    /// <summary>Writes H⁻¹JᵀW·values as the step, and returns whether it is finite.</summary>
    private bool Regress(Column weights, Column values)
    {
        _term.WriteMotion(weights, _pulls);
        _sum.Team.Multiply(1, _pulls, values, _pulls);
        _step.Span.Clear();
        _term.Map.AddTranspose(_pulls, _step);
        _solver.Solve(_step);
        return Require.FirstNotFinite(_step.Span) < 0;
    }
}
