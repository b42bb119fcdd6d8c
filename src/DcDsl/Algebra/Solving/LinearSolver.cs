using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// Solves one weighted least-squares step, Hp = b with H = D + Σ JᵀWJ and D diagonal, by the structure of the J.
/// </summary>
internal abstract class LinearSolver
{
    /// <summary>
    /// An entry of D that holds its unknown: no curvature comes near it, yet its square is finite. A factor then needs
    /// no other pattern.
    /// </summary>
    public const double Holding = 1e150;

    /// <summary>Whether <see cref="Solve"/> inverts H, or only comes near enough to precondition it.</summary>
    public virtual bool IsExact => true;

    /// <summary>The unknowns that depend on others or that no row reads. A solve gives them 0.</summary>
    public abstract ReadOnlySpan<bool> Held { get; }

    /// <summary>Whether it comes so near that conjugate gradients end in a few products.</summary>
    public virtual bool HasFactor => true;

    /// <summary>Forgets all that earlier solves have taught it.</summary>
    public virtual void Begin() => Forget();

    /// <summary>Forgets which columns are dependent, as the entries or the rows that count have changed.</summary>
    public virtual void Forget()
    {
    }

    /// <summary>Takes the present weights.</summary>
    public virtual void Assemble()
    {
    }

    /// <summary>Writes the diagonal of Σ JᵀWJ.</summary>
    public abstract void WriteDiagonal(Column result);

    /// <summary>Factors H for a given D.</summary>
    public abstract void Factor(Column diagonal);

    /// <summary>Overwrites b with H⁻¹b.</summary>
    public abstract void Solve(Column b);

    /// <summary>The <see cref="SelectedInverse"/> of the last factor, if that is sparse. This allocates.</summary>
    public virtual Func<int, int, double>? Invert() => null;

    /// <summary>bᵀH⁻¹b. The scratch has the length of b.</summary>
    public virtual double InverseForm(Team team, Column b, Column scratch)
    {
        scratch.CopyFrom(b);
        Solve(scratch);
        return team.Dot(b, scratch);
    }

    /// <summary>The diagonal of Σ JᵀWJ, for a solver that does not form the matrix.</summary>
    protected static void SumSquares(Team team, ReadOnlySpan<Weighted<IJacobian>> blocks, Column scratch, Column result)
    {
        team.Clear(result);
        foreach ((IJacobian rows, Column weights) in blocks)
        {
            rows.ColumnSquares(weights, scratch);
            team.Add(result, 1, scratch, result);
        }
    }
}
