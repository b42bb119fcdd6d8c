using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The Hessian of the losses, written out and factored in the variables Rx. There it is near the identity, so badly
/// conditioned columns cost it no digits.
/// </summary>
internal sealed class FactoredHessian : LossHessian
{
    // A pivot this small is within the error of the differences that give the bends.
    private const double LeastPivotShare = 1e-8;

    private readonly Design _design;
    private readonly SymmetricMatrix _matrix;
    private readonly FreeDirections? _free;

    public FactoredHessian(Design design)
        : base(design, CancellationToken.None)
    {
        (int unknowns, Team team) = (design.Sum.Unknowns, design.Sum.Team);
        (_design, _matrix) = (design, new(unknowns));
        (Column axis, Column product) = (Column.Allocate(unknowns), Column.Allocate(unknowns));
        for (int k = 0; k < unknowns; k++)
        {
            Checkpoint.Pass((double)unknowns * unknowns * unknowns);
            axis[k] = 1;
            design.R.FinishSolve(axis);
            Multiply(axis, product);
            design.R.HalfSolve(product);
            _matrix.Row(k).CopyFrom(product.Slice(0, k + 1));
            team.Clear(axis);
        }

        _free = _matrix.TryFactor(axis, design.LeftOut, LeastPivotShare) ? design.Restrict(SolveUntied) : null;
        GC.KeepAlive((axis, product));
    }

    public override bool Solve(Column b)
    {
        _free?.ProjectGradient(b);
        SolveUntied(b);
        _free?.Project(b);
        GC.KeepAlive(this);
        return _free is not null;
    }

    private void SolveUntied(Column b)
    {
        _design.R.HalfSolve(b);
        _matrix.Solve(b);
        _design.R.FinishSolve(b);
    }
}
