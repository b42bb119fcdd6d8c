using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;

namespace DcDsl.Evaluation;

/// <summary>The information matrix in the factor that Newton steps would take: sparse, by blocks or banded.</summary>
internal sealed class SparseInformation : Information
{
    private readonly LinearSolver _solver;
    private readonly Column _diagonal;

    private SparseInformation(Evaluator sum, LossRows[] losses, HeldUnknowns held)
        : base(sum, losses, held)
    {
        SmoothedTerm[] terms = Array.ConvertAll(losses, loss => new SmoothedTerm(loss.Term, sum.Unknowns));
        Jacobian[] jacobians = Array.ConvertAll(losses, loss => new Jacobian(loss.Term.Map));
        _solver = SolverChoice.Cheapest(sum, terms, jacobians).Solver;
        foreach ((SmoothedTerm smoothed, LossRows loss) in terms.Zip(losses))
        {
            loss.Weights.CopyTo(smoothed.Metric.Span);
        }

        _solver.Begin();
        _solver.Assemble();
        _solver.WriteDiagonal(Squares);
        _diagonal = Column.CopyOf(Array.ConvertAll(held.Marks, isHeld => isHeld ? LinearSolver.Holding : 0));
    }

    /// <summary>Null unless the maps have a pattern, and a whole factor fits in memory.</summary>
    public static SparseInformation? For(Evaluator sum, LossRows[] losses, HeldUnknowns held) =>
        losses.Select(loss => loss.Term.Map.Structure)
            .Any(structure => structure is not (Structure.Diagonal or Structure.Dense or Structure.Products))
        && new SparseInformation(sum, losses, held) is { _solver: { HasFactor: true, IsExact: true } } information
            ? information
            : null;

    public override Func<int, int, double>? Invert() => _solver.Invert();

    public override void Precondition(Column v)
    {
        Held.Mask(v);
        _solver.Solve(v);
        Held.Mask(v);
    }

    protected override void Decompose()
    {
        _solver.Factor(_diagonal);
        for (int j = 0; j < LeftOut.Length; j++)
        {
            LeftOut[j] = Held.Marks[j] || _solver.Held[j];
        }
    }
}
