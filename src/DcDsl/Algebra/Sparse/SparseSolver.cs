using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>A sparse factor of H, on the rows of all terms stacked.</summary>
/// <param name="factor">The analysed pattern.</param>
/// <param name="rows">Its entries.</param>
/// <param name="weights">The weights of each term's rows.</param>
internal sealed class SparseSolver(SparseFactor factor, SparseRows rows, Column[] weights) : DirectSolver(rows.Columns)
{
    /// <summary>How much faster a factorisation multiplies than a sparse product, which misses the cache.</summary>
    public const double Speed = 2;

    private readonly Column _weights = Column.Allocate(rows.Starts.Length - 1);
    private readonly Column _even = Column.Allocate(rows.Starts.Length - 1);
    private readonly Column _none = Column.Allocate(rows.Columns);
    private readonly bool[] _left = new bool[rows.Columns];

    public override void Assemble()
    {
        Span<double> rest = _weights.Span;
        foreach (Column part in weights)
        {
            part.Span.CopyTo(rest);
            rest = rest[part.Length..];
        }
    }

    public override void WriteDiagonal(Column result)
    {
        result.Span.Clear();
        for (int i = 0; i < _weights.Length; i++)
        {
            for (int at = rows.Starts[i]; at < rows.Starts[i + 1]; at++)
            {
                result[rows.Indices[at]] += _weights[i] * rows.Values[at] * rows.Values[at];
            }
        }
    }

    public override void Solve(Column b) => factor.Solve(b);

    public override Func<int, int, double> Invert() => factor.Invert().Entry;

    protected override bool TryCholesky(Column diagonal) =>
        factor.TryCholesky(_weights, diagonal, Held, LeastPivotShare);

    protected override void Orthogonalise(Column diagonal)
    {
        Held.CopyTo(_left);
        factor.Orthogonalise(_weights, diagonal, _left, dependentShare: 0);
    }

    protected override void MarkDependent(Span<bool> marks)
    {
        for (int i = 0; i < _even.Length; i++)
        {
            _even[i] = _weights[i] > 0 ? 1 : 0;
        }

        factor.Orthogonalise(_even, _none, marks, DependentShare);
    }
}
