namespace DcDsl.Solvers;

/// <summary>H = Σ LᵀWL over the terms, with each stage's metric as W.</summary>
internal abstract class NewtonSystem
{
    /// <summary>Takes the metrics.</summary>
    public abstract void Assemble();

    /// <summary>Writes the diagonal of H.</summary>
    public abstract void Diagonal(Column result);

    /// <summary>Factors H + damping·diag(scales).</summary>
    public abstract void Factor(double damping, Column scales);

    /// <summary>Overwrites b with the solution of the factored system.</summary>
    public abstract void Solve(Column b);
}
