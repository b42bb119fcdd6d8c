using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>How a solve went.</summary>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct SolveResult
{
    /// <summary>Why it ended.</summary>
    public SolveStatus Status { get; init; }

    /// <summary>The objective at the answer, with no smoothing.</summary>
    public double Objective { get; init; }

    /// <summary>The most by which the answer misses a constraint, which the objective leaves out.</summary>
    public double Violation { get; init; }

    /// <summary>
    /// For a convex problem under the adaptive schedule, a bound on how far <see cref="Objective"/> is above the
    /// optimum. Null where none is known.
    /// </summary>
    public double? OptimalityGap { get; init; }

    /// <summary>
    /// How many independent directions of x the terms determine at the answer. Below the number of unknowns, the answer
    /// is one of many; see <see cref="Problem.UndeterminedUnknowns(double[])"/>. Null where no factorisation showed it.
    /// </summary>
    public int? Rank { get; init; }

    /// <summary>The steps taken, over all starts.</summary>
    public int Iterations { get; init; }

    /// <summary>The evaluations of the surrogate, over all starts.</summary>
    public long Evaluations { get; init; }

    /// <summary>The Euclidean norm of the last surrogate's gradient.</summary>
    public double GradientNorm { get; init; }

    /// <summary>
    /// What is held against the tolerance: for the adaptive schedule, the share of the objective that a convex model
    /// at the answer could still gain; for the published method, the gradient norm.
    /// </summary>
    public double Criticality { get; init; }

    /// <summary>
    /// What <see cref="Criticality"/> was held against: the tolerance that was asked for, or else the default that the
    /// problem got, which is 1e-4 on an image or a nonsmooth problem too large to factor.
    /// </summary>
    public double Tolerance { get; init; }

    /// <summary>The starts that were solved from.</summary>
    public int Starts { get; init; }
}
