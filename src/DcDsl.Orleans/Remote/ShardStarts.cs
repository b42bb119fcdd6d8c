using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Solvers;

namespace DcDsl.Orleans;

/// <summary>Each shard searches its own rows, and the answers that fit all the rows best are the starts.</summary>
internal sealed class ShardStarts(Evaluator sum, Term[] spread, Link link) : StartSource
{
    private double[][] _starts = [];

    public override int DefaultCount => 4;

    public override int Repeats => 2;

    public override bool AreFits => true;

    public override bool AreCostly => true;

    public override int Prepare(Column guess, in Run run, int count)
    {
        double[] trimmed = Array.ConvertAll(spread, term => (double)term.Smoother.TrimmedRows);
        double[] bounds = sum.Bounds is Box box ? [.. box.Lower.Span, .. box.Upper.Span] : [];
        double[][] answers = run.Cancellation.IsCancellationRequested
            ? [[.. guess.Span]]
            : link.Ask(Pass.Search, [run.Options.Seed, .. trimmed, .. guess.Span, .. bounds]);
        _starts = [.. answers.OrderBy(Objective).Take(count)];
        return _starts.Length;
    }

    public override void Write(int index, int seed, Evaluator sum) => _starts[index].CopyTo(sum.X.Span);

    private double Objective(double[] x)
    {
        sum.MoveTo(x);
        return double.MinNumber(sum.Objective(), double.PositiveInfinity);
    }

    /// <summary>The main term of a search on shards, which is never twinned and never read.</summary>
    internal sealed class Main(Evaluator sum, ShardStarts starts) : MainTerm(sum)
    {
        public override double ProductCost => double.PositiveInfinity;

        public override bool HasRows => false;

        public override StartSource Begin() => starts;

        public override bool FitsExactly(Evaluator solved) => false;
    }
}
