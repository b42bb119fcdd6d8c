namespace DcDsl.Models;

/// <summary>Makes the solves from one start look like one: they share its iterations, and count them on.</summary>
/// <param name="options">The user's.</param>
/// <param name="start">Which start this is.</param>
/// <param name="cancellationToken">Ends every solve early.</param>
internal sealed class Budget(SolveOptions options, int start, CancellationToken cancellationToken)
{
    // That of a single solve.
    private const int DefaultIterations = 10_000;

    private SolveResult _total;

    public bool IsSpent => Left <= 0 || _total.Status is SolveStatus.Cancelled or SolveStatus.NotFinite;

    /// <summary>The iterations that remain.</summary>
    public int Left => (options.MaxIterations ?? DefaultIterations) - _total.Iterations;

    /// <summary>Solves with all that is left, at the user's tolerance or else the given one.</summary>
    public SolveResult Solve(Problem problem, Span<double> x, double? tolerance) =>
        Add(problem.Solve(x, Next(Left, options.Tolerance ?? tolerance), cancellationToken));

    /// <summary>Takes a few steps, from x or from the best of so many starts. Only an exact fit converges.</summary>
    public SolveResult Advance(Problem problem, Span<double> x, int starts, int steps)
    {
        SolveOptions next = Next(Math.Min(steps, Left / Math.Max(starts, 1)), tolerance: 0);
        return Add(starts > 0
            ? problem.Search(x, next with { Starts = starts, Seed = options.Seed + start }, cancellationToken)
            : problem.Solve(x, next, cancellationToken));
    }

    private SolveOptions Next(int iterations, double? tolerance)
    {
        int done = _total.Iterations;
        return options with
        {
            MaxIterations = Math.Max(iterations, 0),
            Tolerance = tolerance,
            Observer = options.Observer is { } observer
                ? step => observer(step with { Iteration = done + step.Iteration, Start = start })
                : null,
        };
    }

    private SolveResult Add(SolveResult result) => _total = result.After(_total) with { Starts = 1 };
}
