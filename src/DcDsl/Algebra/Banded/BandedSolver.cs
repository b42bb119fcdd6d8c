using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Algebra;

/// <summary>For differences along one series. Both of its factors are free of cancellation.</summary>
internal sealed class BandedSolver : LinearSolver
{
    private readonly Team _team;
    private readonly Weighted<IJacobian>[] _blocks;
    private readonly Column[] _stencils;
    private readonly Column _scratch;
    private readonly ChainFactor? _chain;
    private readonly BandedFactor? _band;
    private readonly bool[] _held;

    /// <param name="team">Shares long loops.</param>
    /// <param name="blocks">The terms.</param>
    /// <param name="stencils">The nonzeros of one row of each.</param>
    /// <param name="scratch">One entry an unknown.</param>
    public BandedSolver(Team team, Weighted<IJacobian>[] blocks, Column[] stencils, Column scratch)
    {
        (_team, _blocks, _stencils, _scratch, _held) = (team, blocks, stencils, scratch, new bool[scratch.Length]);
        int bandwidth = stencils.Length == 0 ? 0 : stencils.Max(stencil => stencil.Length - 1);
        _band = bandwidth > 1 ? new BandedFactor(scratch.Length, bandwidth) : null;
        _chain = bandwidth > 1 ? null : new ChainFactor(scratch.Length);
    }

    public override ReadOnlySpan<bool> Held
    {
        get
        {
            Column pivots = _chain?.Diagonal ?? _band?.Pivots ?? default;
            for (int j = 0; j < _held.Length; j++)
            {
                _held[j] = pivots[j] == 0;
            }

            return _held;
        }
    }

    public override void WriteDiagonal(Column result) => SumSquares(_team, _blocks, _scratch, result);

    public override void Factor(Column diagonal)
    {
        if (_chain is not null)
        {
            FactorChain(_chain, diagonal);
        }
        else if (_band is not null)
        {
            FactorBand(_band, diagonal);
        }
    }

    public override void Solve(Column b)
    {
        _chain?.Solve(b);
        _band?.Solve(b);
    }

    private void FactorChain(ChainFactor chain, Column diagonal)
    {
        chain.Diagonal.CopyFrom(diagonal);
        _team.Clear(chain.Links);
        foreach (Weighted<IJacobian> block in _blocks)
        {
            _team.Add(chain.Links, 1, block.Weights, chain.Links);
        }

        chain.Factor();
    }

    private void FactorBand(BandedFactor band, Column diagonal)
    {
        band.Clear();
        band.Pivots.CopyFrom(diagonal);

        // The rows of several terms have to be interleaved; those of one can go in one run.
        int unknowns = diagonal.Length, run = _blocks.Length == 1 ? unknowns : 1;
        for (int first = 0; first < unknowns; first += run)
        {
            for (int k = 0; k < _blocks.Length; k++)
            {
                Column weights = _blocks[k].Weights;
                band.AddRows(first, Math.Min(first + run, weights.Length), weights, _stencils[k]);
            }
        }
    }
}
