namespace DcDsl;

/// <summary>How a solve went.</summary>
public readonly record struct SolveResult
{
    /// <summary>Why it ended.</summary>
    public SolveStatus Status { get; init; }

    /// <summary>The objective at the answer, with no smoothing.</summary>
    public double Objective { get; init; }

    /// <summary>The steps taken, over all starts.</summary>
    public int Iterations { get; init; }

    /// <summary>The evaluations of the surrogate, over all starts.</summary>
    public long Evaluations { get; init; }

    /// <summary>The Euclidean norm of the last surrogate's gradient.</summary>
    public double GradientNorm { get; init; }

    /// <summary>
    /// What is held against the tolerance: a scale-free distance from DC criticality for the adaptive schedule, and
    /// the gradient norm for the published method.
    /// </summary>
    public double Criticality { get; init; }

    /// <summary>The starts that were solved from.</summary>
    public int Starts { get; init; }
}
