namespace DcDsl.Solvers;

/// <summary>A banded H, for identity and difference maps.</summary>
internal abstract class BandedSystem(TermStage[] stages, Line line) : NewtonSystem
{
    private readonly TermStage[] _differences = Array.FindAll(stages, stage => !stage.Term.IsOnIdentity);

    private Team Team => line.Team;

    public static BandedSystem For(TermStage[] stages, Line line) =>
        stages.Max(stage => stage.Term.Map.Bandwidth) is > 1 and int bandwidth
            ? new Wide(stages, line, new BandedFactor(line.Unknowns, bandwidth))
            : new Chain(stages, line, new ChainFactor(line.Unknowns));

    public override void Assemble()
    {
    }

    public override void Diagonal(Column result)
    {
        Team.Clear(result);
        foreach (TermStage stage in stages)
        {
            if (stage.IsActive)
            {
                stage.Term.Map.ColumnSquares(stage.Metric, uniform: false, line.Scratch);
                Team.Add(result, 1, line.Scratch, result);
            }
        }
    }

    /// <summary>Writes the damping plus the metrics of the identity terms.</summary>
    private void WriteOwnWeights(double damping, Column scales, Column result)
    {
        Team.Scale(damping, scales, result);
        foreach (TermStage stage in stages)
        {
            if (stage.IsActive && stage.Term.IsOnIdentity)
            {
                Team.Add(result, 1, stage.Metric, result);
            }
        }
    }

    private sealed class Chain(TermStage[] stages, Line line, ChainFactor factor) : BandedSystem(stages, line)
    {
        public override void Factor(double damping, Column scales)
        {
            WriteOwnWeights(damping, scales, factor.Diagonal);
            Team.Clear(factor.Links);
            foreach (TermStage stage in _differences)
            {
                if (stage.IsActive)
                {
                    Team.Add(factor.Links, 1, stage.Metric, factor.Links);
                }
            }

            factor.Factor();
        }

        public override void Solve(Column b) => factor.Solve(b);
    }

    private sealed class Wide(TermStage[] stages, Line line, BandedFactor factor) : BandedSystem(stages, line)
    {
        public override void Factor(double damping, Column scales)
        {
            factor.Clear();
            WriteOwnWeights(damping, scales, factor.Pivots);

            // The rows of several terms have to be interleaved; those of one can go in one run.
            int unknowns = scales.Length, run = _differences.Length == 1 ? unknowns : 1;
            for (int first = 0; first < unknowns; first += run)
            {
                foreach (TermStage stage in _differences)
                {
                    if (stage.IsActive)
                    {
                        Column stencil = ((DifferenceMap)stage.Term.Map).Coefficients;
                        factor.AddRows(first, Math.Min(first + run, stage.Metric.Length), stage.Metric, stencil);
                    }
                }
            }
        }

        public override void Solve(Column b) => factor.Solve(b);
    }
}
