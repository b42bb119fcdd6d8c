using System.Runtime.CompilerServices;

namespace DcDsl.Solvers;

/// <summary>
/// Proximal Newton steps for a smooth loss on a matrix plus a penalty on x. Each works only on the columns that can
/// be nonzero, with the prox itself in place of an envelope, and with g replaced by its tangent.
/// </summary>
internal sealed class CoordinateSolver
{
    private const int SmallestWorkingSet = 100;
    private const double Resolution = 1e-6;
    private const int MostIdleSteps = 30;

    private readonly Descent _descent;
    private readonly Composite _sum;
    private readonly TermStage _loss;
    private readonly CoordinatePenalty _penalty;
    private readonly QuadraticModel _model;
    private readonly RowCurvature _curvature;
    private readonly Column _scores;
    private readonly Column _before;
    private readonly int[] _working;

    private CoordinateSolver(Descent descent, TermStage loss, Term penalty)
    {
        (_descent, _sum, _loss) = (descent, descent.Sum, loss);
        int features = _sum.Line.Features;
        _penalty = new CoordinatePenalty(penalty);
        _model = new QuadraticModel(loss.Term, _penalty);
        _curvature = new RowCurvature(loss);
        (_scores, _before, _working) = (Column.Allocate(features), Column.Allocate(_sum.Unknowns), new int[features]);
    }

    /// <summary>A solver, if the problem has the form for one.</summary>
    public static CoordinateSolver? For(Descent descent)
    {
        TermStage[] stages = descent.Criticality.Stages;
        TermStage? loss = Array.Find(stages, stage => stage.Term is
        {
            Map: LinearMap { Matrix: not null }, IsAffine: true,
            Smoother: { IsSmooth: true, HasDiagonalCurvature: true, HasConcavePart: false },
        });
        TermStage? penalty = Array.Find(stages, stage => stage.Term is
        {
            IsOnIdentity: true, Settings.Shape: FormulaShape.Identity, Smoother.HasScalarProx: true,
        });
        return stages.Length == 2 && loss is not null && penalty is not null ? new(descent, loss, penalty.Term) : null;
    }

    /// <summary>Returns null, at a point no worse than the start, where other steps would do better.</summary>
    public SolveStatus? Solve(in Run run, double tolerance, double newtonCost, ref Tally tally)
    {
        _loss.Begin();
        if (_loss.Term.Map is not LinearMap { Matrix: { } matrix } || !_loss.IsActive
            || (!_penalty.IsActive && double.IsFinite(newtonCost)))
        {
            return null;
        }

        _curvature.Restart();
        _model.Restart();
        double objective = _sum.Objective(), damping = 1, lowest = double.PositiveInfinity;
        double budget = Math.Max(400, 60 * newtonCost) * matrix.Columns;
        bool solved = false;
        for (int idle = 0; ;)
        {
            if (!_descent.Evaluate(_loss.Term))
            {
                return SolveStatus.NotFinite;
            }

            Criticality criticality = _descent.Criticality;
            criticality.Measure([_loss], Resolution, moved: false);
            (int count, bool complete) = ChooseColumns(out bool unchanged);
            tally.Criticality = criticality.Stationarity(_descent.PreviousGradient);
            SolveStatus? status = tally.Criticality == 0 || (tally.Criticality <= tolerance && solved && unchanged)
                ? SolveStatus.Converged
                : run.Interruption(tally.Iterations);

            if (status is not null || idle >= MostIdleSteps || _model.Visits > budget)
            {
                _descent.Gradient.CopyFrom(_descent.PreviousGradient);
                return status;
            }

            double unit = criticality.SweepScale(_loss);
            double final = 0.3 * tolerance, rough = Math.Max(final, tally.Criticality * (complete ? 0.02 : 0.2));
            _curvature.Update(1, Math.Min(1, damping * 1e-3));
            _sum.Team.Scale(damping, _loss.Metric, _loss.Metric);
            _before.CopyFrom(_sum.X);
            solved = _model.Minimise(
                _loss.Metric, _descent.Gradient, _working.AsSpan(0, count), unit * rough * rough, unit * final * final,
                run.Cancellation);
            _sum.Move();
            double next = _sum.Objective(), noise = (1e-13 * Math.Abs(objective)) + criticality.Rounding;
            bool accepted = next <= objective + noise;
            double norm = run.Observer is null
                ? 0
                : Math.Sqrt(_sum.Team.Dot(_descent.PreviousGradient, _descent.PreviousGradient));
            run.Report(++tally.Iterations, 0, objective, norm, accepted ? 1 : 0);
            bool gained = next < objective - noise && criticality.Work > 1e-120;
            idle = gained || tally.Criticality < 0.8 * lowest ? 0 : idle + 1;
            lowest = Math.Min(lowest, tally.Criticality);
            (objective, damping) = accepted ? (next, Math.Max(1, damping / 4)) : (objective, damping * 4);
            if (!accepted)
            {
                solved = false;
                _sum.MoveTo(_before.Span);
            }
        }
    }

    /// <summary>
    /// Writes the proximal gradient over the previous gradient, and picks the nonzero columns and those of the others
    /// that pull hardest.
    /// </summary>
    /// <param name="unchanged">Whether every column that wants to move was in the last working set.</param>
    [MethodImpl(Compile.HotLoop)]
    private (int Count, bool Complete) ChooseColumns(out bool unchanged)
    {
        Column gradient = _descent.Gradient, residual = _descent.PreviousGradient, x = _sum.X;
        double stiffness = _loss.Term.Weight * _loss.Stiffness;
        _penalty.Linearise(gradient, _loss.Squares, stiffness);
        residual.CopyFrom(gradient);
        int nonzeros = 0, candidates = 0;
        unchanged = true;
        for (int j = 0; j < _scores.Length; j++)
        {
            double curvature = stiffness * _loss.Squares[j], scale = _descent.Criticality.InverseScales[j];

            // A column that would move under a slightly stronger pull is likely to move soon.
            double eager =
                x[j] != 0 ? double.PositiveInfinity : Math.Abs(_penalty.Residual(j, 0, 1.1 * gradient[j], curvature));
            residual[j] = eager == 0 ? 0 : _penalty.Residual(j, x[j], gradient[j], curvature);
            unchanged &= residual[j] == 0 || _scores[j] > 0;
            _scores[j] = eager * scale;
            nonzeros += x[j] != 0 ? 1 : 0;
            if (eager > 0)
            {
                _sum.Line.Scratch[candidates++] = _scores[j];
            }
        }

        int wanted = Math.Max(SmallestWorkingSet, 2 * nonzeros), count = 0;
        double least = candidates <= wanted
            ? 0
            : OrderStatistics.Select(_sum.Line.Scratch.Span[..candidates], candidates - wanted);
        bool complete = true;
        for (int j = 0; j < _scores.Length; j++)
        {
            if (_scores[j] > 0 && _scores[j] >= least)
            {
                _working[count++] = j;
            }
            else
            {
                complete &= residual[j] == 0;
                _scores[j] = 0;
            }
        }

        return (count, complete);
    }
}
