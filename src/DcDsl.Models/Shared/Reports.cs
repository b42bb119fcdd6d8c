namespace DcDsl.Models;

/// <summary>One report for a fit that took several solves.</summary>
internal static class Reports
{
    /// <summary>The result that was kept, counting the work of one that only led up to it or lost to it.</summary>
    public static SolveResult After(this SolveResult kept, SolveResult other) => kept.WithEffortOf(other) with
    {
        Status = other.Status == SolveStatus.Cancelled ? SolveStatus.Cancelled : kept.Status,
        Starts = kept.Starts + other.Starts,
    };

    /// <summary>The result of the sum of two problems that share no unknowns.</summary>
    public static SolveResult Beside(this SolveResult first, SolveResult second) => first.After(second) with
    {
        Status = Worse(first.Status, second.Status),
        Objective = first.Objective + second.Objective,
        Violation = Math.Max(first.Violation, second.Violation),
        OptimalityGap = first.OptimalityGap + second.OptimalityGap,
        Rank = first.Rank + second.Rank,
        GradientNorm = double.Hypot(first.GradientNorm, second.GradientNorm),
        Criticality = Math.Max(first.Criticality, second.Criticality),
    };

    /// <summary>The status that a user most needs to hear.</summary>
    public static SolveStatus Worse(SolveStatus first, SolveStatus second) =>
        first == SolveStatus.Converged || second is SolveStatus.Cancelled ? second : first;
}
