using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>
/// The inverse of a reweighted least-squares matrix, which makes L-BFGS blind to correlated columns too. It is factored
/// again only after a stage that was not much cheaper than that. Where it is costly, the diagonal is tried first.
/// </summary>
/// <param name="descent">The problem at its current point.</param>
/// <param name="system">Memory for the matrix, which Newton steps may take over.</param>
/// <param name="rows">The weights of each term's rows.</param>
/// <param name="cost">The cost of a factorisation, in first-order steps.</param>
internal sealed class FactoredPreconditioner(Descent descent, DenseSystem system, RowCurvature[] rows, double cost)
    : Preconditioner
{
    private const double HighestFirstCost = 30;
    private const double WorthwhileShare = 0.3;
    private const double Damping = 1e-6;

    private readonly Composite _sum = descent.Sum;
    private readonly DiagonalPreconditioner _diagonal = new(descent.Sum, descent.Criticality.Stages);
    private readonly Column _work = Column.Allocate(descent.Sum.Unknowns);
    private bool _isFactored;
    private double _gain;

    public override bool Update(int lastSteps, double stiffening)
    {
        bool isWorthwhile = lastSteps < 0 ? cost <= HighestFirstCost : lastSteps > WorthwhileShare * cost;
        _isFactored = isWorthwhile || (_isFactored && lastSteps >= 0);
        if (!_isFactored)
        {
            return _diagonal.Update(lastSteps, stiffening);
        }

        if (!isWorthwhile && !double.IsNaN(stiffening))
        {
            _gain /= stiffening;
            return false;
        }

        Factor();
        return true;
    }

    [MethodImpl(Compile.HotLoop)]
    public override double Apply(Column source, double factor, Column along, double scale, Column next)
    {
        if (!_isFactored)
        {
            return _diagonal.Apply(source, factor, along, scale, next);
        }

        Column p = _sum.Direction;
        _sum.Team.Add(source.Whole, factor, along.Whole, p.Whole);
        system.Solve(p);
        _sum.Team.Scale(scale * _gain, p, p);
        return _sum.Team.Dot(p.Whole, next.Whole);
    }

    [MethodImpl(Compile.HotLoop)]
    public override double SquaredNorm(Column y)
    {
        if (!_isFactored)
        {
            return _diagonal.SquaredNorm(y);
        }

        _work.CopyFrom(y);
        system.HalfSolve(_work);
        return _gain * _sum.Team.Dot(_work.Whole, _work.Whole);
    }

    private void Factor()
    {
        descent.Inspect();
        foreach (RowCurvature term in rows)
        {
            if (term.Stage.IsActive)
            {
                term.Restart();
                term.Update(lastStep: 0, caution: 1);
            }
        }

        system.Assemble();
        system.Diagonal(_work);
        system.Factor(Damping, _work);
        _gain = 1;
    }
}
