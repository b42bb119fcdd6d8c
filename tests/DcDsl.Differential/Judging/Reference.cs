namespace DcDsl.Differential.Judging;

/// <summary>What an answer is held to.</summary>
/// <param name="Optimum">The objective at the oracle's point, and so never below the true optimum.</param>
/// <param name="Rounding">How much of the objective there rounding of the data can hide.</param>
/// <param name="HighsSeconds">The time that HiGHS took, if the problem is a linear program.</param>
internal sealed record Reference(double Optimum, double Rounding, double? HighsSeconds = null)
{
    /// <summary>The least of no values.</summary>
    public static Reference Infeasible { get; } = new(double.PositiveInfinity, 0);

    public bool IsFeasible => double.IsFinite(Optimum);
}
