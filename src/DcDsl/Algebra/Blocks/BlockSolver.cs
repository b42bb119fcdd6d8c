using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>
/// A sparse Cholesky factor by blocks. Where that would pass its limit, clusters of blocks are factored apart, and
/// conjugate gradients join them.
/// </summary>
internal sealed class BlockSolver : LinearSolver
{
    /// <summary>How much faster it multiplies than a sparse product.</summary>
    public const double Speed = 8;

    // Clusters get a factor of this many times the matrix, so that a solve costs a few products. A whole factor of that
    // size is never refused, nor one with this much work for each entry of the matrix.
    private const int ModestFill = 8;
    private const double ModestWork = 1000;

    // A factorisation with more multiply-adds than this for each patch takes longer than an analysis.
    private const double AnalysisWork = 1e4;

    private readonly Team _team;
    private readonly BlockMatrix _matrix;
    private readonly Weighted<IJacobian>[] _unstored;
    private readonly Spheres? _spheres;
    private readonly FactorCost _limit, _modest;
    private readonly Patch[] _patches;
    private readonly int[] _sizes;
    private readonly bool[] _absent, _held, _counts;
    private readonly Column _own, _others, _diagonal;
    private readonly bool _isFilled;
    private readonly Plan _whole;
    private Plan _plan;

    /// <param name="team">The threads.</param>
    /// <param name="matrix">The terms that are stored.</param>
    /// <param name="unstored">The others, of which only the diagonal is used.</param>
    /// <param name="spheres">The spheres, each of which has one unknown that takes no column.</param>
    /// <param name="limit">The most that a factor may cost, unless it is in proportion to the matrix.</param>
    public BlockSolver(
        Team team, BlockMatrix matrix, Weighted<IJacobian>[] unstored, Spheres? spheres, FactorCost limit)
    {
        (_team, _matrix, _unstored, _spheres) = (team, matrix, unstored, spheres);
        BlockPattern pattern = matrix.Pattern;
        int unknowns = pattern.Owners.Length, others = unstored is [] ? 0 : unknowns;
        _modest = new(Math.Min(ModestFill * pattern.Entries, FrontTree.MostNumbers), ModestWork * pattern.Entries);
        _limit = new(Math.Max(limit.Entries, _modest.Entries), Math.Max(limit.Work, _modest.Work));
        _patches = Array.FindAll(pattern.Patches, patch => patch.Row != patch.Column);
        (_absent, _held, _counts) = (new bool[unknowns], new bool[unknowns], new bool[_patches.Length]);
        (_own, _others, _diagonal) = (Column.Allocate(unknowns), Column.Allocate(others), Column.Allocate(others));
        _sizes = [.. Enumerable.Range(0, pattern.Count).Select(pattern.Size)];
        foreach ((int first, int size) in spheres?.Stretches ?? [])
        {
            _sizes[pattern.Owners[first]] -= size > 1 ? 1 : 0;
        }

        Array.Fill(_counts, true);
        _plan = _whole = new(this, _patches);
        _isFilled = !(_whole.Work <= AnalysisWork * Math.Max(_patches.Length, pattern.Count));
        Work = Math.Min(_whole.Work, _limit.Work) + pattern.Entries;
        if (!_isFilled)
        {
            _whole.Prepare();
        }
    }

    /// <summary>The multiply-adds of one step with every row.</summary>
    public double Work { get; }

    public override bool IsExact => _plan.IsComplete && _unstored is [];

    public override bool HasFactor => IsExact;

    public override ReadOnlySpan<bool> Held => _held;

    public override void Begin()
    {
        Array.Fill(_counts, true);
        _plan = _whole;
    }

    public override void Assemble()
    {
        _matrix.Assemble();
        _matrix.WriteDiagonal(_own);
        SumSquares(_team, _unstored, _diagonal, _others);
        if (_isFilled)
        {
            Thin();
        }
    }

    public override void WriteDiagonal(Column result)
    {
        result.CopyFrom(_own);
        _team.Add(result.Slice(0, _others.Length), 1, _others, result.Slice(0, _others.Length));
    }

    public override void Factor(Column diagonal)
    {
        foreach ((int first, int size) in _spheres?.Stretches ?? [])
        {
            _absent.AsSpan(first, size).Clear();
            _absent[_spheres!.Pivot(first, size)] = size > 1;
        }

        if (_unstored is not [])
        {
            _team.Add(diagonal, 1, _others, _diagonal);
            diagonal = _diagonal;
        }

        _plan.Prepare().Factor(diagonal, _own, _absent, _held);
    }

    public override void Solve(Column b) => _plan.Prepare().Solve(b);

    public override Func<int, int, double> Invert() => _plan.Prepare().Invert();

    /// <summary>Takes the patches that no row weighs out of the pattern. False matches would fill the factor.</summary>
    private void Thin()
    {
        bool hasChanged = false;
        for (int k = 0; k < _patches.Length; k++)
        {
            bool counts = !_matrix.IsZero(_patches[k]);
            (hasChanged, _counts[k]) = (hasChanged || counts != _counts[k], counts);
        }

        if (hasChanged)
        {
            _plan = _counts.Contains(false) ? new(this, [.. _patches.Where((_, k) => _counts[k])]) : _whole;
        }
    }

    /// <summary>A factor with some of the patches, which takes its memory when it is first needed.</summary>
    private sealed class Plan(BlockSolver owner, Patch[] patches)
    {
        private readonly BlockAnalysis? _complete = BlockAnalysis.Of(patches, owner._sizes, owner._limit);
        private BlockFactor? _factor;

        public bool IsComplete => _complete is not null;

        public double Work => _complete?.Tree.Cost.Work ?? double.PositiveInfinity;

        public BlockFactor Prepare() => _factor ??= new(
            owner._matrix, _complete ?? BlockAnalysis.OfClusters(patches, owner._sizes, owner._modest), owner._sizes);
    }
}
