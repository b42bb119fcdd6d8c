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

    // Each round ends in solves. A problem gets as many rounds, and as many solves in one, as these budgets hold its
    // steps, each of which costs its products and so much for each unknown.
    private const double RoundBudget = 4e6, TryBudget = 5e5, StepCostPerUnknown = 20;
    private const int FewestRounds = 4, MostRounds = 64, FewestTries = 2, MostTries = 16;

    // A choice is solved from if so many times the most that a solve has gained would make it the best.
    private const double Doubt = 3;

    private readonly double _productCost = sum.Terms.Sum(term => term.Map.ProductCost);
    private Proposals? _proposals;

    private double StepCost => _productCost + (StepCostPerUnknown * sum.Unknowns);

    /// <summary>Returns false if it was cancelled.</summary>
    public bool Improve(Solver solver, in Run run)
    {
        try
        {
            double rounds = Math.Clamp(RoundBudget / StepCost, FewestRounds, MostRounds);
            for (int round = 0, idle = 0, stretches = 1; round < rounds && idle < stretches; round++)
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

    /// <summary>Null if the problem is too large, or an image, whose edges cannot move one by one.</summary>
    private Proposals? Prepare(Term term)
    {
        int capacity = (int)Math.Min(MostRows, Math.Min(MostEntries / sum.Unknowns, MostWork / _productCost));
        if (capacity < Math.Min(FewestRows, term.Length) || sum.Traits.HasGrid)
        {
            return null;
        }

        _proposals = _proposals is { Model.IsOutdated: false } ? _proposals : new(sum, capacity);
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

        Shortlist points = proposals.Points;
        double tries = proposals.Model.Holds ? Math.Clamp(TryBudget / StepCost, FewestTries, MostTries) : 1, gain = 0;
        for (int k = 0; k < Math.Min(points.Count, tries); k++)
        {
            if (k >= FewestTries && points.ObjectiveAt(k) > objective + (Doubt * gain))
            {
                break;
            }

            sum.X.CopyFrom(points[k]);
            sum.MoveIn();
            if (Math.Abs(sum.Objective() - objective) > margin)
            {
                SolveResult result = solver.Solve(in run);
                standings.Add(result, sum);
                gain = double.MaxNumber(gain, points.ObjectiveAt(k) - result.Objective);
            }

            if (Standings.Merit(standings.Result) < merit - margin)
            {
                return true;
            }
        }

        return false;
    }
}
