namespace DcDsl.Models;

/// <summary>The terms of a regression, and a trimmed L1 penalty on its coefficients besides.</summary>
internal sealed partial class SubsetProblem : Problem
{
    /// <summary>Takes over the terms of a problem, which is of no use afterwards.</summary>
    public SubsetProblem(Problem regression, int columns, int size)
        : base(
            new AdaptiveSchedule(),
            new(),
            columns,
            [.. regression.Terms, .. new Excess<TrimmedL1>(columns, new(size)).Terms])
    {
    }

    /// <summary>It is 0 just where no more than so many coefficients are in use.</summary>
    public Term ExcessTerm => Terms[^1];

    protected override double Backtrack(double surrogate, double squaredGradientNorm, ref long evaluations) =>
        throw new NotSupportedException("Subsets are chosen by the adaptive method.");

    [DcProblem, IdentityMap, Penalty(nameof(TPenalty))]
    private sealed partial class Excess<TPenalty>;
}
