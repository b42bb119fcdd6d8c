using DcDsl.Evaluation;

namespace DcDsl.Solvers;

/// <summary>
/// An exact line search on a piecewise quadratic. Backtracking stops short of the constraint that refused the full
/// step, and so the next model does not know of it either. This goes on until the constraint is active.
/// </summary>
/// <param name="sum">The surrogate, aimed along a Newton direction.</param>
/// <param name="cost">What is added to its value.</param>
/// <param name="start">The value at the step 0.</param>
/// <param name="slope">The slope there.</param>
internal readonly struct KinkSearch(Evaluator sum, RoundingCost cost, double start, double slope)
{
    // Two points past a lone kink locate it. Among several kinks, bisection has to find the first.
    private const int MostTrials = 12;

    // The Newton model still holds where the value misses it by less than this share of the linear gain.
    private const double LeastMiss = 1e-9;

    /// <summary>Returns the best point between two, with its rows laid open, and counts the evaluations.</summary>
    public Trial Between(Trial accepted, Trial refused, double noise, out int evaluations)
    {
        (Trial last, Trial outer) = (accepted, default);
        for (evaluations = 0; evaluations < MostTrials && IsShort(accepted, noise); evaluations++)
        {
            double step = outer.Step > 0 ? Bottom(refused, outer) : double.NaN;
            step = step > accepted.Step && step < refused.Step ? step : (accepted.Step + refused.Step) / 2;
            last = new(step, sum.Evaluate(step, inspect: true) + cost.Value(step));
            (accepted, refused, outer) =
                last.Value < accepted.Value ? (last, refused, outer) : (accepted, last, refused);
        }

        if (last.Step != accepted.Step)
        {
            sum.Evaluate(accepted.Step, inspect: true);
        }

        return accepted;
    }

    private bool IsShort(Trial point, double noise) => Excess(point) < noise - (LeastMiss * slope * point.Step);

    /// <summary>The value over the Newton model's parabola. Past a kink, its square root is a straight line.</summary>
    private double Excess(Trial point) => point.Value - start - (slope * point.Step * (1 - (point.Step / 2)));

    /// <summary>The minimum of that parabola plus the one that goes through two points past the kink.</summary>
    private double Bottom(Trial near, Trial far)
    {
        double root = Math.Sqrt(Excess(near)), rise = (Math.Sqrt(Excess(far)) - root) / (far.Step - near.Step);
        double kink = near.Step - (root / rise);
        return kink - (slope * (1 - kink) / ((2 * rise * rise) - slope));
    }
}

/// <summary>A multiple of the direction, and the value there.</summary>
internal readonly record struct Trial(double Step, double Value);
