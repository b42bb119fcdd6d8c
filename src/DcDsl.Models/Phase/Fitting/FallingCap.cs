namespace DcDsl.Models;

/// <summary>
/// Least squares on the residuals that lie under a cap, which follows them down. Short solves alternate with a look at
/// the residuals. Once those have settled, the cap is widened to take in the noise, and the solver is left to finish.
/// </summary>
internal sealed class FallingCap
{
    // The cap in typical residuals. While they fall it is tight, so that outliers near the fit cannot hold them up.
    // The last is four deviations of normal noise, or a little more.
    private const double TightCap = 2;
    private const double LastCap = 6;

    // Where most rows are dark, the cap follows the lit ones instead, up to the amplitude of nine photons. Hot pixels
    // may be most of those, and so they can take it no further.
    private const double PhotonCap = 3;

    // The typical residual of a spectral start, as a share of the typical amplitude, with room for a poor one.
    private const double FirstMiss = 0.5;

    // The iterations between two looks, and what the residuals must fall to in them not to count as settled.
    private const int Stride = 8;
    private const double Falling = 0.8;

    private readonly Statement _statement;
    private readonly Gauge _gauge;
    private readonly Problem _problem;
    private readonly Term<CappedSquared> _loss;

    public FallingCap(Statement statement, Gauge gauge, Schedule schedule)
    {
        (_statement, _gauge, _problem) = (statement, gauge, statement.Create(new CappedSquared(), schedule));
        _loss = (Term<CappedSquared>)_problem.Terms[0];
    }

    public double Cap => _loss.Penalty.Beta;

    /// <summary>The size of residual that the cap was last set from.</summary>
    public double Followed { get; private set; }

    /// <summary>Whether one point is lower than another, under a cap.</summary>
    public bool IsLower(ReadOnlySpan<double> x, ReadOnlySpan<double> other, double cap)
    {
        _loss.Penalty = new(cap);
        return _problem.Objective(x) < _problem.Objective(other);
    }

    /// <summary>Leaves the gauge looking at x, and returns the typical residual there.</summary>
    public double Look(ReadOnlySpan<double> x)
    {
        _gauge.Look(_loss, x);
        return _gauge.Typical;
    }

    /// <summary>Moves x to a minimum, and leaves the gauge looking at it.</summary>
    /// <param name="x">The start, unless there is a search.</param>
    /// <param name="starts">How many spectral starts to choose from, or 0 for none.</param>
    /// <param name="finishes">Whether to go on once the residuals have settled.</param>
    /// <param name="budget">The options, and the work so far.</param>
    public SolveResult Descend(Span<double> x, int starts, bool finishes, Budget budget)
    {
        double typical = starts > 0 ? FirstMiss * _gauge.DataSize : _statement.StartMiss ?? Look(x);
        double lit = starts > 0 ? typical : _statement.StartMiss ?? _gauge.Lit;
        for (bool isLast = false; ; starts = 0)
        {
            double floor = _statement.Resolution * _gauge.DataSize;
            bool isFloored = floor > Math.Max(typical, lit);
            double ratio = isLast || isFloored || budget.Left <= Stride ? LastCap : TightCap;
            Followed = Math.Max(Math.Max(typical, floor), Math.Min(lit, PhotonCap * _gauge.Photon / ratio));
            _loss.Penalty = new(ratio * Followed);
            _statement.Expect(_problem, Followed);

            // With no tolerance, no time goes to judging a point that the next cap will move anyway.
            SolveResult result = isLast
                ? budget.Solve(_problem, x, _statement.Tolerance)
                : budget.Advance(_problem, x, starts, isFloored ? 2 * Stride : Stride);
            bool hasSettled = !(Look(x) < Falling * typical) && starts == 0;
            bool isExact = isFloored && result.Status == SolveStatus.Converged;
            if (isExact || (hasSettled && (isLast || !finishes)) || budget.IsSpent)
            {
                // A point that is only critical under a cap on its way down is no answer yet.
                bool isCutShort = result.Status == SolveStatus.Converged && !isExact && !isLast;
                return isCutShort ? result with { Status = SolveStatus.IterationLimit } : result;
            }

            (typical, lit, isLast) = (_gauge.Typical, _gauge.Lit, hasSettled);
        }
    }
}
