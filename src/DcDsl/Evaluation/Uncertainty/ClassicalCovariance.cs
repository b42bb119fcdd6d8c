using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>The covariance of a maximum-likelihood fit: the dispersion times the inverse information.</summary>
internal static class ClassicalCovariance
{
    // Where a log-likelihood has no maximum, each Newton step adds about 1 to the log-odds or the log-rate of some
    // row, however small its gain. Rows so far out that exp underflows are allowed a change in proportion.
    private const double RunawayChange = 0.5;
    private const double RunawayShare = 1e-3;

    /// <summary>Gives every pair of the wanted unknowns; past the limit of a matrix, those in the factor.</summary>
    public static Spread Estimate(Information information, TermRoles roles, double dispersion, int[] wanted)
    {
        Evaluator sum = information.Sum;
        Column step = sum.Gradient;
        double decrement = information.Step(roles.Losses.Concat(roles.LinearParts), step);
        bool isNear = decrement <= Spread.PlainDistance * Spread.PlainDistance * dispersion;
        if (!(isNear || information.IsRounding(step)) || (roles.HasKnownScale && RunsAway(information, step)))
        {
            return Spread.None(NoErrorReason.NotAtMinimum);
        }

        if (wanted.Length <= Uncertainty.MostUnknowns)
        {
            return Spread.OfColumns(wanted, step, column =>
            {
                information.Solve(column);
                sum.Team.Scale(dispersion, column, column);
                return true;
            });
        }

        return information.Free.Count == 0 && information.Invert() is { } inverse
            ? new((j, k) => dispersion * inverse(j, k))
            : Spread.None(NoErrorReason.TooLarge);
    }

    private static bool RunsAway(Information information, Column step)
    {
        bool runsAway = false;
        information.Visit(step, (loss, i, change) => runsAway |= loss.Term is not Term<ChiSquared>
            && Math.Abs(loss.Derivatives[i] * change)
                > Math.Max(RunawayChange, RunawayShare * Math.Abs(loss.Residuals[i])));
        return runsAway;
    }
}
