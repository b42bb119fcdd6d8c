using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The linear solver that suits the structure of some terms, and what one factorisation costs.</summary>
/// <param name="Solver">It has taken its memory.</param>
/// <param name="Cost">In the multiplications of a matrix product; infinite where nothing can be factored.</param>
internal readonly record struct SolverChoice(LinearSolver Solver, double Cost)
{
    /// <summary>Three dense triangles of this size take 400 MB.</summary>
    public const int MostDense = 4096;

    /// <summary>A cost of about a millisecond.</summary>
    public const double QuickCost = 2e6;

    // Below this many unknowns a dense factor takes no longer than a search for a pattern, or than the analysis of one
    // that is given.
    private const int FewestSparse = 64;
    private const int FewestGivenSparse = 16;

    // A step on blocks costs about twenty products besides its factor. A dense factor may cost as much again.
    private const double DenseOverProducts = 20;

    /// <summary>32 MB. A larger operator usually has products so fast that no factor could pay for itself.</summary>
    public const long MostWrittenEntries = 1 << 22;

    // 400 MB, and a few seconds for each factorisation.
    private const long MostSparseEntries = 50_000_000;
    private const double MostSparseWork = 5e10;

    // Beside blocks, a sparse matrix whose rows hold more pairs of entries than this an unknown is as good as dense.
    private const long MostPairs = 200;

    // Without a penalty on x, a dense factor chooses better which columns to leave out, and is kept up to this size.
    private const int MostUnpenalisedDense = 1024;

    /// <summary>The cheapest factorisation that fits in memory, or else the diagonal.</summary>
    /// <param name="sum">All the terms.</param>
    /// <param name="terms">The terms that are not diagonal.</param>
    /// <param name="jacobians">The map of each.</param>
    public static SolverChoice Cheapest(Evaluator sum, SmoothedTerm[] terms, Jacobian[] jacobians)
    {
        RowMap[] maps = Array.ConvertAll(terms, smoothed => smoothed.Term.Map);
        int unknowns = sum.Unknowns;
        if (Array.TrueForAll(maps, map => map.Structure == Structure.Banded))
        {
            Column[] stencils = Array.ConvertAll(maps, map => map.Coefficients);
            return new(new BandedSolver(sum.Team, Products(terms, jacobians), stencils, sum.Scratch), 0);
        }

        bool canStore = Array.TrueForAll(
            maps,
            map => map.Structure < Structure.Products
                || unknowns <= FewestSparse
                || (map.IsLinear && (long)map.Rows * unknowns <= MostWrittenEntries));
        double dense = canStore && unknowns <= MostDense
            ? maps.Sum(map => map.GramCost) + DenseSolver.Cost(unknowns)
            : double.PositiveInfinity;

        // A dense factor copes with more than one by blocks, and is worth having while it costs little more.
        if ((unknowns > FewestSparse || dense > DenseOverProducts * maps.Sum(map => map.ProductCost))
            && ByBlocks(sum, terms, jacobians, hasRival: double.IsFinite(dense)) is { } blocks)
        {
            return blocks;
        }

        bool isWide = jacobians is [{ HasColumns: true, Rows: <= MostDense / 2 } only]
            && unknowns > Math.Max(2 * only.Rows, FewestSparse);
        double wide = canStore && isWide && (sum.Traits.HasTermOnX || unknowns > MostUnpenalisedDense)
            ? WideSolver.Cost(maps[0].Rows, unknowns)
            : double.PositiveInfinity;
        if (Sparse(unknowns, terms, jacobians, Math.Min(dense, wide)) is { } sparse)
        {
            return sparse;
        }

        // A dense factor copes with more than a wide one, and is worth having while it is quick.
        if (wide < dense && dense > QuickCost)
        {
            return new(new WideSolver(jacobians[0].Store(), jacobians[0], terms[0].Metric, unknowns), wide);
        }

        return double.IsFinite(dense)
            ? new(new DenseSolver([.. terms.Zip(jacobians, Entries)], unknowns), dense)
            : Diagonal(sum, terms, jacobians);
    }

    /// <summary>No factorisation.</summary>
    public static SolverChoice Diagonal(Evaluator sum, SmoothedTerm[] terms, Jacobian[] jacobians) =>
        new(new DiagonalSolver(sum.Team, Products(terms, jacobians), sum.Unknowns), double.PositiveInfinity);

    /// <summary>Null if no term reads blocks, or if one that cannot be stored by blocks has a dense factor.</summary>
    private static SolverChoice? ByBlocks(Evaluator sum, SmoothedTerm[] terms, Jacobian[] jacobians, bool hasRival)
    {
        if (sum.Domain.Layout is not { } layout || !Array.Exists(terms, smoothed => smoothed.Term.Map is BlockMap))
        {
            return null;
        }

        (List<Weighted<IBlockRows>> stored, List<Weighted<SparseRows>> sparse) = ([], []);
        List<Weighted<IJacobian>> unstored = [];
        foreach ((SmoothedTerm smoothed, Jacobian jacobian) in terms.Zip(jacobians))
        {
            if (smoothed.Term.Map is BlockMap { HasGram: true } map)
            {
                stored.Add(new(map, smoothed.Metric));
            }
            else if (jacobian.FindRows() is { } rows && BlockMatrix.CountPairs(rows) <= MostPairs * sum.Unknowns)
            {
                sparse.Add(new(SparseRows.Stack(sum.Unknowns, [(rows, jacobian.HasIntercept)]), smoothed.Metric));
            }
            else
            {
                unstored.Add(new(jacobian, smoothed.Metric));
            }
        }

        if ((hasRival && unstored.Count > 0)
            || BlockMatrix.Create(layout.Starts(sum.Unknowns), [.. stored], [.. sparse]) is not { } matrix)
        {
            return null;
        }

        FactorCost limit = new(MostSparseEntries, MostSparseWork);
        BlockSolver solver = new(sum.Team, matrix, [.. unstored], sum.Domain.Spheres, limit);
        return new(solver, solver.Work / BlockSolver.Speed);
    }

    private static SolverChoice? Sparse(int unknowns, SmoothedTerm[] terms, Jacobian[] jacobians, double rival)
    {
        List<(SparseRows, bool)> parts = [];
        foreach ((SmoothedTerm smoothed, Jacobian jacobian) in terms.Zip(jacobians))
        {
            bool isGiven = smoothed.Term.Map.Structure is Structure.Sparse or Structure.Grid or Structure.Banded;
            if (unknowns <= (isGiven ? FewestGivenSparse : FewestSparse) || jacobian.FindRows() is not { } part)
            {
                return null;
            }

            parts.Add((part, jacobian.HasIntercept));
        }

        SparseRows rows = SparseRows.Stack(unknowns, parts);
        Column[] weights = Array.ConvertAll(terms, smoothed => smoothed.Metric);
        double work = Math.Min(rival * SparseSolver.Speed, MostSparseWork);
        return SparseFactor.Analyse(rows, MostSparseEntries, work) is { } factor
            ? new(new SparseSolver(factor, rows, weights), factor.Work / SparseSolver.Speed)
            : null;
    }

    private static Weighted<IEntries> Entries(SmoothedTerm smoothed, Jacobian jacobian) =>
        new(jacobian.Store(), smoothed.Metric);

    private static Weighted<IJacobian>[] Products(SmoothedTerm[] terms, Jacobian[] jacobians) =>
        [.. terms.Zip(jacobians, (smoothed, jacobian) => new Weighted<IJacobian>(jacobian, smoothed.Metric))];
}
