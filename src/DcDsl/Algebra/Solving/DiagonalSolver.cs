using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>For maps that are too large to factor: the diagonal of H, which conjugate gradients improve on.</summary>
internal sealed class DiagonalSolver(Team team, Weighted<IJacobian>[] blocks, int unknowns) : LinearSolver
{
    private readonly Column _squares = Column.Allocate(unknowns);
    private readonly Column _inverse = Column.Allocate(unknowns);

    public override bool IsExact => false;

    public override bool HasFactor => false;

    public override ReadOnlySpan<bool> Held => [];

    public override void Assemble() => SumSquares(team, blocks, _inverse, _squares);

    public override void WriteDiagonal(Column result) => result.CopyFrom(_squares);

    public override void Factor(Column diagonal)
    {
        team.Add(_squares, 1, diagonal, _inverse);
        team.Invert(_inverse);
    }

    public override void Solve(Column b) => team.Multiply(1, _inverse, b, b);
}
