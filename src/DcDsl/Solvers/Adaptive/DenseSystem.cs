namespace DcDsl.Solvers;

/// <summary>A dense H, for few unknowns.</summary>
internal sealed class DenseSystem(TermStage[] stages, int unknowns) : NewtonSystem
{
    private readonly SymmetricMatrix _matrix = new(unknowns);

    public override void Assemble()
    {
        _matrix.Clear();
        foreach (TermStage stage in stages)
        {
            if (stage.IsActive)
            {
                stage.Term.Map.AddGram(stage.Metric, _matrix);
            }
        }
    }

    public override void Diagonal(Column result) => _matrix.WriteDiagonal(result);

    public override void Factor(double damping, Column scales) => _matrix.Factor(damping, scales);

    public override void Solve(Column b) => _matrix.Solve(b);

    /// <summary>Overwrites b with a vector whose squared length is bᵀH⁻¹b.</summary>
    public void HalfSolve(Column b) => _matrix.HalfSolve(b);
}
