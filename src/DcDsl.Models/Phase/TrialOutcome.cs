namespace DcDsl.Models;

/// <summary>How one trial of the published experiment ended.</summary>
/// <param name="Error">The relative error up to sign.</param>
/// <param name="Elapsed">The time of the solve alone.</param>
/// <param name="Result">The solver's report.</param>
public readonly record struct TrialOutcome(double Error, TimeSpan Elapsed, SolveResult Result)
{
    /// <summary>Whether the error is under 1e-3, the published test of success.</summary>
    public bool Succeeded => Error < 1e-3;
}
