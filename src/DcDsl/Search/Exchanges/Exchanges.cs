using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// Under a trimmed or flat penalty, a minimum is a choice of free rows: knots, columns or outliers. This improves the
/// best point of a search by exchanging those with bound rows. The exchanges are made on a quadratic model, where each
/// takes microseconds, and only the best choices are solved from.
/// </summary>
internal sealed class Exchanges(Evaluator sum, Standings standings)
{
    // The rows of a round: at most so many, with so many numbers in their responses and so many multiplications in
    // each of their products. Too few are not worth a round, and nor is a factor that costs so many gradients.
    private const int MostRows = 256, FewestRows = 48;
    private const double MostEntries = 1 << 21, MostWork = 2e8, MostFactorCost = 2000;

    private const int MostRounds = 24;

    // Where rows are held at 0, the model leaves out how the penalty shrinks them, and may rank a few choices wrongly.
    private const int HeldTries = 3;

    private Proposals? _proposals;

    /// <summary>Returns false if it was cancelled.</summary>
    public bool Improve(Solver solver, in Run run)
    {
        try
        {
            for (int round = 0, idle = 0, stretches = 1; round < MostRounds && idle < stretches; round++)
            {
                (idle, stretches) = (idle + 1, 0);
                foreach (Term term in sum.Terms)
                {
                    if (FlatRows.Suits(term) && Prepare(term) is { } proposals)
                    {
                        idle = Round(proposals, term, round, solver, in run) ? 0 : idle;
                        stretches = Math.Max(stretches, proposals.Stretches);
                        run.Cancellation.ThrowIfCancellationRequested();
                    }
                }
            }

            return true;
        }
        catch (Exception exception) when (exception.GetBaseException() is AbandonedException
            || (exception is OperationCanceledException && run.Cancellation.IsCancellationRequested))
        {
            return false;
        }
    }

    /// <summary>Null if the problem is too large.</summary>
    private Proposals? Prepare(Term term)
    {
        (double cost, int rows) = (0, 0);
        foreach (Term each in sum.Terms)
        {
            (cost, rows) = (cost + each.Map.ProductCost, Math.Max(rows, each.Length));
        }

        int capacity = (int)Math.Min(MostRows, Math.Min(MostEntries / sum.Unknowns, MostWork / cost));
        if (capacity < Math.Min(FewestRows, term.Length))
        {
            return null;
        }

        _proposals = _proposals is { Model.IsOutdated: false } ? _proposals : new(sum, Math.Min(capacity, rows));
        return _proposals.Model.Cost <= MostFactorCost ? _proposals : null;
    }

    /// <summary>Returns whether it has found a lower point.</summary>
    private bool Round(Proposals proposals, Term term, int round, Solver solver, in Run run)
    {
        standings.MoveToBest();
        double objective = standings.Result.Objective, margin = Standings.SameWhenConverged * Math.Abs(objective);
        double merit = Standings.Merit(standings.Result);
        if (!double.IsFinite(objective) || !proposals.Make(term, objective, round, in run))
        {
            return false;
        }

        for (int k = 0; k < Math.Min(proposals.Points.Count, proposals.Model.Holds ? HeldTries : 1); k++)
        {
            sum.X.CopyFrom(proposals.Points[k]);
            sum.MoveIn();
            if (Math.Abs(sum.Objective() - objective) > margin)
            {
                standings.Add(solver.Solve(in run), sum);
            }

            if (Standings.Merit(standings.Result) < merit - margin)
            {
                return true;
            }
        }

        return false;
    }
}
