using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>
/// A factor of H = diag(diagonal) + Aᵀdiag(weights)A for a sparse A. Its factorisations allocate nothing.
/// </summary>
internal sealed class SparseFactor
{
    private readonly FrontTree _tree;
    private readonly FrontalTriangle _triangle;
    private readonly RowCholesky _cholesky;
    private readonly FrontalOrthogonal _orthogonal;

    private SparseFactor(SparseRows rows, FrontTree tree)
    {
        Column memory = Column.Allocate(tree.Memory);
        (_tree, _triangle) = (tree, new FrontalTriangle(tree));
        _cholesky = new RowCholesky(rows, tree, _triangle, memory);
        _orthogonal = new FrontalOrthogonal(rows, tree, _triangle, memory);
        (Entries, Work) = (tree.Cost.Entries, tree.Cost.Work);
    }

    /// <summary>The multiply-adds of one Cholesky factorisation, assembly included.</summary>
    public double Work { get; }

    /// <summary>The numbers stored in the factor.</summary>
    public long Entries { get; }

    /// <summary>Orders the unknowns and takes all memory, or returns null if a limit would be passed.</summary>
    public static SparseFactor? Analyse(SparseRows rows, long mostEntries, double mostWork)
    {
        var limit = new FactorCost(Math.Min(mostEntries, FrontTree.MostNumbers), mostWork);
        FactorCost assembly = FactorCost.OfAssembly(rows, out int longest);
        return (assembly + FactorCost.OfFront(longest, longest)).IsWithin(limit)
            && ColumnGraph.Build(rows, limit.Entries) is { } graph
            && MinimumDegree.Order(graph, assembly, limit) is { } order
            && EliminationTree.Build(graph, order, limit.Entries) is { } columns
            && FrontTree.Build(rows, columns, assembly, limit) is { } tree
            ? new SparseFactor(rows, tree)
            : null;
    }

    /// <summary>
    /// Factors H without the held unknowns. Fails, and leaves no usable factor, at the first pivot that is not above
    /// <paramref name="leastPivotShare"/> times that unknown's own diagonal entry of H.
    /// </summary>
    public bool TryCholesky(Column weights, Column diagonal, ReadOnlySpan<bool> held, double leastPivotShare)
    {
        bool isDone = _cholesky.TryFactor(weights, diagonal, held, leastPivotShare);
        GC.KeepAlive(this);
        return isDone;
    }

    /// <summary>
    /// Factors H without forming it, from the rows √weights·A and √diagonal. Held unknowns and those with a zero pivot
    /// are left out. A positive <paramref name="dependentShare"/> also holds each column j with no diagonal of which
    /// the earlier columns leave at most that share of |aⱼ| + Σ|cₖ||aₖ|, where c is its coefficients on them.
    /// </summary>
    public void Orthogonalise(Column weights, Column diagonal, Span<bool> held, double dependentShare)
    {
        _orthogonal.Factor(weights, diagonal, held, dependentShare);
        GC.KeepAlive(this);
    }

    public SelectedInverse Invert() => new(_tree, _triangle);

    /// <summary>Overwrites b with H⁻¹b, by the factor made last. An unknown that was left out gets 0.</summary>
    public void Solve(Column b)
    {
        _triangle.Solve(b);
        GC.KeepAlive(this);
    }
}
