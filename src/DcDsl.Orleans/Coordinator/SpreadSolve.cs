using DcDsl.Evaluation;
using DcDsl.Solvers;

namespace DcDsl.Orleans;

/// <summary>One call on a sharded problem: a twin of the user's problem as it is now, with some terms spread.</summary>
internal sealed class SpreadSolve : IProblem
{
    private readonly Problem _problem;
    private readonly Term[] _spread;

    public SpreadSolve(Problem problem, ShardSet shards, Conversation conversation, int? trimmedRows)
    {
        Term[] terms = [.. problem.Terms.Select(term => Array.IndexOf(shards.Order.Terms, term.Name) is int k and >= 0
            ? Spreadable.Of(term).Remote(term, new(term.Map, new(conversation, k, shards.RowsOf(k))))
            : term.Copy())];
        (_problem, Backtracking) = (problem, problem.Backtracking);
        _spread = Array.ConvertAll(shards.Order.Terms, name => terms.Single(term => term.Name == name));
        Evaluator = new(terms, problem.Evaluator.Features, problem.Evaluator.Domain.Layout);
        Evaluator.Domain.TakeBounds(problem.Evaluator.Domain);
        foreach (Term<TrimmedL1> loss in _spread.OfType<Term<TrimmedL1>>())
        {
            loss.Penalty = new(trimmedRows ?? loss.Penalty.K, loss.Penalty.Lambda);
        }

        Solver = Solver.For(this, problem.Schedule);
    }

    public Evaluator Evaluator { get; }

    public Solver Solver { get; }

    public Backtracking Backtracking { get; }

    public double Objective(double[] x)
    {
        using Evaluator.Lease lease = Evaluator.Enter(x);
        return Evaluator.Objective();
    }

    /// <summary>Leaves the answer in x, and its multipliers and the terms' values in the user's problem.</summary>
    public SolveResult Minimise(double[] x, in Run run, bool search)
    {
        using Evaluator.Lease lease = Evaluator.Place(x);
        Evaluator.MoveIn();
        SolveResult result = search ? Search(in run) : Solver.Solve(in run);
        Evaluator.Objective();
        Evaluator.Domain.MoveIn();
        Evaluator.X.Span.CopyTo(x);
        lock (_problem.Evaluator)
        {
            _problem.Evaluator.Constraints.Multipliers.CopyFrom(Evaluator.Constraints.Multipliers);
            for (int k = 0; k < Evaluator.Terms.Length; k++)
            {
                _problem.Terms[k].FinalValue = Evaluator.Terms[k].LatestValue;
            }
        }

        return result;
    }

    /// <summary>The generated loop calls the kernels themselves, which are not here.</summary>
    public double Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations) =>
        ((PublishedSolver)Solver).Backtrack(surrogate, squaredGradientNorm, ref evaluations);

    public IProblem Twin() => throw RemoteMap.Elsewhere();

    private SolveResult Search(in Run run)
    {
        var starts = new ShardStarts(Evaluator, _spread, ((RemoteMap)_spread[0].Map).Link);
        return new MultiStart(this, new ShardStarts.Main(Evaluator, starts)).Search(in run);
    }
}
