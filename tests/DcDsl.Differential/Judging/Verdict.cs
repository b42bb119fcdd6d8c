using DcDsl.Differential.Cases;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Judging;

[Flags]
internal enum Findings
{
    None = 0,
    FalselyConverged = 1,
    NotConverged = 2,
    Slow = 4,

    /// <summary>The answer is clearly below the reference: a fault of the oracle, not of the solver.</summary>
    OracleBeaten = 8,

    /// <summary>The answer is further above the reference than its own bound allows.</summary>
    FalseGap = 16,

    /// <summary>The answer is outside its bounds, which no status excuses.</summary>
    OutOfBounds = 32,

    /// <summary>The answer is said to have converged, but misses a constraint.</summary>
    Violated = 64,

    /// <summary>The range of the data hides the answer, and the status says so.</summary>
    Hidden = 128,

    /// <summary>A warm start takes far more iterations than a cold one.</summary>
    SlowWarm = 256,
}

/// <summary>The one place that says whether an answer is right.</summary>
internal sealed record Verdict(int Seed, Case Case, Attempt Attempt, Reference Reference)
{
    /// <summary>The relative accuracy that the default solver promises.</summary>
    public const double Accuracy = 1e-6, ImageAccuracy = 1e-4;

    /// <summary>The share of the size of its terms by which a constraint may be missed.</summary>
    public const double MostViolation = 1e-8;

    /// <summary>The relative error of an objective that is summed in doubles.</summary>
    private const double SumRounding = 1e-13;

    /// <summary>A linear program may take this many times as long as HiGHS, or this long if that is more.</summary>
    private const double TimesHighs = 5, LeastSeconds = 0.1;

    /// <summary>How far the answer's objective, worked out here, is above the reference.</summary>
    public double Excess { get; } = Objective.At(Case.Parts(), Attempt.Point) - Reference.Optimum;

    public double Violation { get; } = Feasibility.Violation(Case.Region, Attempt.Point);

    public double Tolerance =>
        ((Case.Recipe.Shape == Shape.Image ? ImageAccuracy : Accuracy) * Reference.Optimum) + Rounding;

    /// <summary>An exact fit may be one of many, and one near the start has the rounding of the start.</summary>
    private double Rounding => Reference.Optimum <= Reference.Rounding
        ? Math.Max(Reference.Rounding, Objective.Rounding(Case.Parts(), Case.Start))
        : Reference.Rounding;

    public Findings Findings
    {
        get
        {
            bool converged = Attempt.Result.Status == SolveStatus.Converged;
            bool inside = Feasibility.IsWithinBounds(Case.Region, Attempt.Point), met = Violation < MostViolation;
            Findings strayed = When(!inside, Findings.OutOfBounds) | When(converged && !met, Findings.Violated);
            if (!Reference.IsFeasible)
            {
                return strayed
                    | When(converged, Findings.FalselyConverged)
                    | When(!converged && Attempt.Result.Status != SolveStatus.Infeasible, Findings.NotConverged);
            }

            bool slow = Reference.HighsSeconds is double highs
                && Attempt.Seconds > Math.Max(TimesHighs * highs, LeastSeconds);
            double? bound = Attempt.Result.OptimalityGap + (SumRounding * Reference.Optimum) + Reference.Rounding;
            return strayed
                | When(converged && !(inside && met && Excess <= Tolerance), Findings.FalselyConverged)
                | When(!converged, Findings.NotConverged)
                | When(slow, Findings.Slow)
                | When(inside && met && Excess < -Tolerance, Findings.OracleBeaten)
                | When(Excess > bound, Findings.FalseGap);
        }
    }

    public override string ToString()
    {
        // An exact fit has no optimum to speak of, so its error is in units of rounding.
        double scale = Math.Max(Reference.Optimum, Reference.Rounding);
        string highs = Reference.HighsSeconds is double seconds ? $" (HiGHS {seconds:F3} s)" : "";
        string error =
            Reference.IsFeasible ? $"error {Excess / scale:0.0e0} of {Tolerance / scale:0.0e0} allowed, " : "";
        string violation = Case.Region is { Limits: not [] } ? $"violation {Violation:0.0e0}, " : "";
        return $"{Seed,5} [{Findings}] {Case.Recipe} {Case.Size}: {Attempt.Result.Status}, "
            + $"{Attempt.Result.Iterations} iterations, {error}{violation}{Attempt.Seconds:F3} s{highs}";
    }

    public static Findings When(bool condition, Findings finding) => condition ? finding : Findings.None;
}
