using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// A Cholesky factor where its pivots keep enough digits, and otherwise an orthogonal one, which does not square the
/// condition number. Whether a column is dependent is decided apart from the weights, which can span many decades.
/// </summary>
internal abstract class DirectSolver(int capacity) : LinearSolver
{
    /// <summary>A pivot this small beside its diagonal entry has lost half of its digits to cancellation.</summary>
    public const double LeastPivotShare = 1e-8;

    // A few dozen roundings: what is left of a column that was computed from others, after a factorisation.
    private protected const double DependentShare = 64 * Simd.Epsilon;

    private readonly bool[] _held = new bool[capacity];
    private bool _isRevealed;

    public sealed override ReadOnlySpan<bool> Held => _held.AsSpan(0, Size);

    /// <summary>The number of unknowns.</summary>
    protected int Size { get; set; } = capacity;

    public sealed override void Forget()
    {
        _isRevealed = false;
        Array.Clear(_held);
    }

    public sealed override void Factor(Column diagonal)
    {
        for (int j = 0; j < Size && _isRevealed; j++)
        {
            if (_held[j] && diagonal[j] > 0)
            {
                Forget();
            }
        }

        if (!TryCholesky(diagonal) && !(RevealsDependence(diagonal) && TryCholesky(diagonal)))
        {
            Orthogonalise(diagonal);
        }
    }

    /// <summary>Returns false if a pivot falls under <see cref="LeastPivotShare"/>.</summary>
    protected abstract bool TryCholesky(Column diagonal);

    protected abstract void Orthogonalise(Column diagonal);

    /// <summary>
    /// Marks the dependent ones among the unmarked columns, with a weight of 1 on every row that counts.
    /// </summary>
    protected abstract void MarkDependent(Span<bool> marks);

    private bool RevealsDependence(Column diagonal)
    {
        if (_isRevealed)
        {
            return false;
        }

        // A column with a diagonal entry has a row of its own, so it takes no part in any dependence.
        Span<bool> held = _held.AsSpan(0, Size);
        for (int j = 0; j < Size; j++)
        {
            held[j] = diagonal[j] > 0;
        }

        if (_isRevealed = held.Contains(false))
        {
            MarkDependent(held);
        }

        for (int j = 0; j < Size; j++)
        {
            held[j] &= !(diagonal[j] > 0);
        }

        return held.Contains(true);
    }
}
