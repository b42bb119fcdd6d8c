using System.Runtime.CompilerServices;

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

    public override void Diagonal(Column result)
    {
        for (int j = 0; j < unknowns; j++)
        {
            result[j] = _matrix[j, j];
        }
    }

    public override void Factor(double damping, Column scales) => _matrix.Factor(damping, scales);

    public override void Solve(Column b) => _matrix.Solve(b);
}

/// <summary>A banded H, for identity and difference maps.</summary>
internal sealed class BandedSystem(TermStage[] stages, Line line) : NewtonSystem
{
    private readonly BandedFactor _factor = new(line.Unknowns, stages.Max(stage => stage.Term.Map.Bandwidth));
    private readonly TermStage[] _differences = Array.FindAll(stages, stage => !stage.Term.IsOnIdentity);

    public override void Assemble()
    {
    }

    public override void Diagonal(Column result)
    {
        line.Team.Clear(result);
        foreach (TermStage stage in stages)
        {
            if (stage.IsActive)
            {
                stage.Term.Map.ColumnSquares(stage.Metric, uniform: false, line.Scratch);
                line.Team.Add(result, 1, line.Scratch, result);
            }
        }
    }

    [MethodImpl(Compile.HotLoop)]
    public override void Factor(double damping, Column scales)
    {
        _factor.Clear();
        line.Team.Scale(damping, scales, _factor.Pivots);
        foreach (TermStage stage in stages)
        {
            if (stage.IsActive && stage.Term.IsOnIdentity)
            {
                line.Team.Add(_factor.Pivots, 1, stage.Metric, _factor.Pivots);
            }
        }

        // The rows of several terms have to be interleaved; those of one can go in one run.
        int run = _differences.Length == 1 ? line.Unknowns : 1;
        for (int first = 0; first < line.Unknowns; first += run)
        {
            foreach (TermStage stage in _differences)
            {
                if (stage.IsActive)
                {
                    Column stencil = ((DifferenceMap)stage.Term.Map).Coefficients;
                    _factor.AddRows(first, Math.Min(first + run, stage.Metric.Length), stage.Metric, stencil);
                }
            }
        }
    }

    public override void Solve(Column b) => _factor.Solve(b);
}
