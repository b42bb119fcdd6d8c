using DcDsl.CompilerServices;
using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// The best of a search's results, taken in the order of their starts, and whether it is time to stop.
/// </summary>
internal sealed class Standings(Evaluator sum)
{
    /// <summary>Two objectives this close are the same minimum: ten times the default tolerance.</summary>
    public const double SameWhenConverged = 1e-7;

    // The same where one start was only screened.
    private const double SameWhenScreened = 1e-4;

    // Between objectives this close, the one that has converged wins.
    private const double Tie = 1e-9;

    // Two points that tie are the same minimum unless one is clearly nearer the guess.
    private const double Nearer = 0.9;

    private Column _guess;
    private int _hits;
    private int _repeats;

    public Column Point { get; } = Column.Allocate(sum.Unknowns);

    public Column Multipliers { get; } = Column.Allocate(sum.Constraints.Multipliers.Length);

    /// <summary>The best result, with the counts of all.</summary>
    public SolveResult Result { get; private set; }

    public bool IsDecided { get; private set; }

    /// <summary>Whether the best point is an exact fit.</summary>
    public bool FitsExactly { get; private set; }

    /// <summary>The objective, unless it was bought by breaking a constraint.</summary>
    public static double Merit(SolveResult result) =>
        result.Status == SolveStatus.Converged || result.Violation == 0 ? result.Objective : double.PositiveInfinity;

    public void Begin(Column guess, int repeats) =>
        (_guess, _hits, _repeats, Result, IsDecided) = (guess, 0, repeats, default, false);

    /// <summary>Moves the problem to the best point, with its multipliers.</summary>
    public void MoveToBest()
    {
        sum.Constraints.Multipliers.CopyFrom(Multipliers);
        sum.MoveTo(Point.Span);
    }

    /// <summary>
    /// The distance of a point from the guess, with each unknown in units of its guess or, if that is 0, of the best.
    /// </summary>
    public double Distance(ReadOnlySpan<double> x)
    {
        double squares = 0;
        for (int j = 0; j < x.Length; j++)
        {
            double unit = _guess[j] != 0 ? _guess[j] : Point[j], change = unit != 0 ? (x[j] - _guess[j]) / unit : 0;
            squares += change * change;
        }

        return Math.Sqrt(squares);
    }

    /// <summary>Whether a point is clearly nearer the guess than the best one is.</summary>
    public bool IsNearer(ReadOnlySpan<double> x) => Distance(x) < Nearer * Distance(Point.Span);

    /// <summary>Enters the point at which a problem has ended.</summary>
    public void Add(SolveResult result, Evaluator solved, bool fitsExactly = false) =>
        Add(result, solved.X.Span, solved.Constraints.Multipliers.Span, fitsExactly);

    public void Add(SolveResult result, ReadOnlySpan<double> x, ReadOnlySpan<double> multipliers, bool fitsExactly)
    {
        SolveResult best = Result;
        bool converged = result.Status == SolveStatus.Converged, both = converged && best.Status == result.Status;
        double gain = Merit(best) - Merit(result), size = Math.Abs(best.Objective);
        bool same = best.Starts > 0 && Math.Abs(gain) <= (both ? SameWhenConverged : SameWhenScreened) * size;
        bool tie = Math.Abs(gain) <= Tie * size && converged != (best.Status == SolveStatus.Converged);
        bool isBetter = tie ? converged : gain > 0 || (double.IsNaN(gain) && result.Violation < best.Violation);
        if (both && (same || (fitsExactly && FitsExactly && !sum.IsAffine)) && (isBetter || IsNearer(x)))
        {
            // Of minima that tie, the one nearest the guess stands: a frequency and not its alias.
            isBetter = Distance(Point.Span) >= Nearer * Distance(x);
        }

        if (best.Starts == 0 || !double.IsFinite(best.Objective) || isBetter)
        {
            x.CopyTo(Point.Span);
            multipliers.CopyTo(Multipliers.Span);
            (best, _hits, FitsExactly) = (result, same ? _hits : 0, fitsExactly);
            same = double.IsFinite(Merit(result));
        }

        _hits += same ? 1 : 0;
        bool cancelled = result.Status == SolveStatus.Cancelled;
        best = best with { Iterations = result.Iterations, Evaluations = result.Evaluations };
        Result = best.WithEffortOf(Result) with
        {
            Status = cancelled ? SolveStatus.Cancelled : best.Status,
            Starts = Result.Starts + 1,
        };
        IsDecided = cancelled || fitsExactly || _hits >= _repeats;
    }
}
