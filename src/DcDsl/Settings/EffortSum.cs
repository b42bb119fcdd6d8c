namespace DcDsl;

/// <summary>Counts the work of several solves as that of one. DcDsl.Models compiles this file too.</summary>
internal static class EffortSum
{
    /// <summary>A result, with the steps and evaluations of an earlier one added.</summary>
    public static SolveResult WithEffortOf(this in SolveResult result, in SolveResult earlier) => result with
    {
        Iterations = (int)Math.Min((long)earlier.Iterations + result.Iterations, int.MaxValue),
        Evaluations = earlier.Evaluations + result.Evaluations,
    };
}
