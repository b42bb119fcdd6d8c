namespace DcDsl;

/// <summary>The settings of one descent.</summary>
internal readonly record struct Run
{
    private const int DefaultIterations = 10_000;

    public Run(SolveOptions? options, CancellationToken cancellation)
    {
        Options = options ?? SolveOptions.Default;
        Cancellation = cancellation;
        MaxIterations = Options.MaxIterations ?? DefaultIterations;
        Observer = Options.Observer;
    }

    public SolveOptions Options { get; }

    public CancellationToken Cancellation { get; init; }

    public int MaxIterations { get; init; }

    public Action<SolveProgress>? Observer { get; init; }

    /// <summary>The start of a search that this is.</summary>
    public int Start { get; init; }

    /// <summary>Whether x is a rough guess, which may be left for a point with a higher objective.</summary>
    public bool IsRough { get; init; }

    /// <summary>
    /// Whether x is the answer of the last solve, as along a path. Only then may that solve change this one's bits.
    /// </summary>
    public bool Resumes { get; init; }

    /// <summary>A tolerance that is enough to compare this start with others, or 0.</summary>
    public double LeastTolerance { get; init; }

    /// <summary>Why to stop after this many iterations, if at all.</summary>
    public SolveStatus? Interruption(int iterations) =>
        Cancellation.IsCancellationRequested ? SolveStatus.Cancelled
        : iterations >= MaxIterations ? SolveStatus.IterationLimit
        : null;

    public void Report(int iteration, double smoothing, double surrogate, double gradientNorm, double step) =>
        Observer?.Invoke(new SolveProgress
        {
            Iteration = iteration,
            Smoothing = smoothing,
            Surrogate = surrogate,
            GradientNorm = gradientNorm,
            StepSize = step,
            Start = Start,
        });
}
