using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;

namespace DcDsl.Solvers;

/// <summary>
/// Two starts for many blocks under a flat loss, by graduated non-convexity on the Geman–McClure loss (Yang, Antonante,
/// Tzoumas and Carlone, 2020). The first has its knee where the loss has its own, and trusts the guess. The second
/// begins as least squares, and narrows it step by step.
/// </summary>
internal sealed class GraduatedStarts(Evaluator problem) : StartSource
{
    /// <summary>With fewer unknowns, fits to random subsets are cheap and reach further.</summary>
    public const int FewestUnknowns = 65;

    // Each knee is this many times nearer than the last, and gets a few steps. Wild rows ask for no more than so many.
    private const double Narrowing = 4;
    private const int NarrowingIterations = 3;
    private const int MostNarrowings = 8;

    // The last knee gets so many steps, as rows come in one after another.
    private const int LastIterations = 100;

    private readonly Column[] _starts = [Column.Allocate(problem.Unknowns), Column.Allocate(problem.Unknowns)];
    private Evaluator? _relaxation;
    private (GemanMcClureTerm Term, GemanMcClure Last)[] _standIns = [];
    private int _count, _made, _narrowings, _left;

    public override int DefaultCount => _starts.Length;

    public override bool AreFits => true;

    public override Evaluator? Relaxation => _relaxation;

    public override int RelaxedIterations => _left > 0 ? NarrowingIterations : LastIterations;

    public static bool Suits(Evaluator sum) => sum.Unknowns >= FewestUnknowns && Array.Exists(sum.Terms, IsFlat);

    public override int Prepare(Column guess, in Run run, int count)
    {
        (_relaxation, double widest) = (problem, 1);
        for (int k = 0; k < problem.Terms.Length; k++)
        {
            if (problem.Terms[k] is var term && IsFlat(term))
            {
                var standIn = GemanMcClureTerm.For(term);
                term.Read(0);
                double largest = TensorPrimitives.MaxMagnitudeNumber<double>(term.Sweep.Residuals.Span);
                widest = double.MaxNumber(widest, Math.Abs(largest) / standIn.Penalty.Scale);
                _relaxation = _relaxation.Twin(k, standIn);
            }
        }

        _standIns = [.. _relaxation.Terms.OfType<GemanMcClureTerm>().Select(term => (term, term.Penalty))];
        _narrowings = (int)Math.Min(Math.Ceiling(Math.Log(widest, Narrowing)), MostNarrowings);
        (_count, _made, _left) = (Math.Min(count, _narrowings > 0 ? _starts.Length : 1), 0, 0);
        _starts[1].CopyFrom(guess);
        _relaxation.MoveTo(guess.Span);
        return _count;
    }

    public override bool Continue()
    {
        if (_left-- == 0 && _relaxation is not null)
        {
            _starts[_made++].CopyFrom(_relaxation.X);
            if (_made == _count)
            {
                return false;
            }

            _left = _narrowings;
            _relaxation.MoveTo(_starts[1].Span);
        }

        foreach ((GemanMcClureTerm term, GemanMcClure last) in _standIns)
        {
            term.Penalty = last with { Scale = last.Scale * Math.Pow(Narrowing, _left) };
        }

        return true;
    }

    public override void Write(int index, int seed, Evaluator sum) => sum.X.CopyFrom(_starts[index]);

    private static bool IsFlat(Term term) =>
        term is { Map: BlockMap, Smoother: { IsConstraint: false, CouplesRows: false, OfRows.IsConvex: false } };
}
