using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>
/// For robust fits: hundreds of fits to small random subsets of the rows, ranked by the objective. Where there are
/// many rows, they are made and ranked on a sample.
/// </summary>
internal sealed class SubsetStarts(Evaluator problem, int main) : StartSource
{
    private const int MostUnknowns = 256;
    private const int MostSubsets = 500;

    // The subsets share about a tenth of a second of multiplications. One fit of a curve takes many products.
    private const int FewestSubsets = 30;
    private const double Budget = 2e8;
    private const double CurvedCost = 100;

    // Objectives this close differ by rounding alone.
    private const double SameFit = 1e-10;

    // A fit may end at the best minimum if it is within this share of the best fit, plus its square of the guess.
    private const double NearlyBest = 0.1;

    private readonly Term _term = problem.Terms[main];
    private readonly Column _fits = Column.Allocate(MostSubsets * problem.Unknowns);
    private readonly double[] _objectives = new double[MostSubsets];
    private readonly int[] _ranking = new int[MostSubsets];
    private SubsetFit? _own;
    private double _nearlyBest;

    // With many rows the ranking is seldom wrong, and each solve is long.
    public override int DefaultCount => IsSampled ? 5 : 16;

    public override int Repeats => IsSampled ? 2 : 8;

    public override bool AreFits => true;

    public override bool AreCostly => IsSampled;

    private bool IsSampled => RowSample.Pays(_term);

    public static bool Suits(Term term) =>
        (term.Map.Matrix is not null || term.Map is BlockMap { Domain.Unknowns: < GraduatedStarts.FewestUnknowns })
        && !term.Smoother.IsConvex
        && term.Map.Domain.Unknowns <= Math.Min(MostUnknowns, term.Length / 2);

    public override int Prepare(Column guess, in Run run, int count)
    {
        Evaluator screen = RowSample.Draw(problem, main, run.Options.Seed) ?? problem;
        double guessed = problem.Objective() is var objective && double.IsFinite(objective) ? Math.Abs(objective) : 0;
        RowMap map = screen.Terms[main].Map;
        double cost = (map.ProductCost + map.GramCost) * (_term.IsAffine ? 1 : CurvedCost);
        int subsets = (int)Math.Clamp(Budget / cost, FewestSubsets, MostSubsets);
        int threads = Math.Min(run.Options.Threads, subsets);
        _objectives.AsSpan().Fill(double.PositiveInfinity);
        if (threads == 1)
        {
            Screen(screen == problem ? _own ??= new(problem, main) : new(screen, main), guess, in run, 0, subsets, 1);
        }
        else
        {
            ScreenOnThreads(screen, guess, run, subsets, threads);
        }

        // Ties are broken by number, and all but the first of them dropped: they are the same fit.
        int distinct = 0;
        for (double last = double.NegativeInfinity; distinct < Math.Min(count, subsets); distinct++)
        {
            int next = -1;
            for (int k = 0; k < subsets; k++)
            {
                next = _objectives[k] > last && (next < 0 || _objectives[k] < _objectives[next]) ? k : next;
            }

            if (next < 0 || (distinct > 0 && double.IsInfinity(_objectives[next])))
            {
                break;
            }

            (_ranking[distinct], last) = (next, _objectives[next] + (SameFit * Math.Abs(_objectives[next])));
        }

        if (double.IsInfinity(_objectives[_ranking[0]]))
        {
            Fit(_ranking[0]).CopyFrom(guess);
        }

        _nearlyBest =
            _objectives[_ranking[0]] + (NearlyBest * (Math.Abs(_objectives[_ranking[0]]) + (NearlyBest * guessed)));
        return distinct;
    }

    public override void Write(int index, int seed, Evaluator sum) => sum.X.CopyFrom(Fit(_ranking[index]));

    /// <summary>
    /// A curve has its symmetries, such as the sign of a width. Their fits are about as good as the best.
    /// </summary>
    public override bool WriteNearer(Standings standings, Evaluator sum)
    {
        (int nearest, double least) = (-1, double.PositiveInfinity);
        for (int k = 0; k < MostSubsets && !_term.IsAffine; k++)
        {
            if (_objectives[k] <= _nearlyBest && standings.Distance(Fit(k).Span) is var distance && distance < least)
            {
                (nearest, least) = (k, distance);
            }
        }

        if (nearest < 0 || !standings.IsNearer(Fit(nearest).Span))
        {
            return false;
        }

        _objectives[nearest] = double.NaN;
        sum.X.CopyFrom(Fit(nearest));
        return true;
    }

    private Column Fit(int subset) => _fits.Slice(subset * problem.Unknowns, problem.Unknowns);

    private void ScreenOnThreads(Evaluator screen, Column guess, Run run, int subsets, int threads) =>
        Team.RunWorkers(threads, thread =>
            Screen(new SubsetFit(screen.Twin(), main), guess, in run, thread, subsets, threads));

    private void Screen(SubsetFit fitter, Column guess, in Run run, int first, int subsets, int stride)
    {
        for (int k = first; k < subsets && !run.Cancellation.IsCancellationRequested; k += stride)
        {
            _objectives[k] = fitter.Fit(guess, k, run.Options.Seed, Fit(k));
        }
    }
}
