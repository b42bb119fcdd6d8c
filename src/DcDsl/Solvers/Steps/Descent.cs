using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;
using DcDsl.Evaluation;
using DcDsl.Numerics;

namespace DcDsl.Solvers;

/// <summary>The surrogate and its gradient at the current point, and the line search that moves it.</summary>
internal sealed class Descent(Evaluator sum)
{
    /// <summary>The share of the gradient that a direction from conjugate gradients may leave.</summary>
    public const double DirectionAccuracy = 1e-2;

    private const double SufficientDecrease = 1e-4;
    private const int MostTrials = 60;

    // An interpolated step is at least this share of the last; after a few trials, the square of it.
    private const double Cut = 0.1;
    private const int GentleTrials = 4;

    // Where the value shows nothing, a step may end on a slope that climbs by this share of the first. A few such
    // trials are enough to tell that there is no descent.
    private const double MostClimb = 0.8;
    private const int MostBlindTrials = 8;

    public Evaluator Sum => sum;

    public Surrogate Surrogate { get; } = new(sum);

    public double Value { get; private set; }

    public Column Gradient { get; private set; } = sum.Gradient;

    /// <summary>The gradient before the last step. The next line search writes over it, or over one put here.</summary>
    public Column PreviousGradient { get; set; } = Column.Allocate(sum.Unknowns);

    /// <summary>The last accepted multiple of the direction.</summary>
    public double Step { get; private set; }

    /// <summary>What the last direction promised to gain; 0 if nothing could be gained along it.</summary>
    public double PredictedReduction { get; private set; }

    /// <summary>What the last step gained.</summary>
    public double Gain { get; private set; }

    public long Evaluations { get; private set; }

    /// <summary>Differences of the value below this may be rounding.</summary>
    public double Noise => NoiseIn(Value);

    public double GradientNorm => Math.Sqrt(sum.Team.Dot(Gradient.Whole, Gradient.Whole));

    /// <summary>Whether the value and the gradient are.</summary>
    public bool IsFinite => double.IsFinite(Value + (0 * sum.Team.Sum(Gradient.Whole)));

    /// <summary>The same for another value of the present point.</summary>
    public double NoiseIn(double value) => (Simd.SumRounding * Math.Abs(value)) + Surrogate.Noise;

    public void Begin() => (Evaluations, Step, PredictedReduction) = (0, 0, 0);

    /// <summary>Evaluates the current point. Returns false if it is not finite.</summary>
    /// <param name="isObserved">Whether its rows hold its residuals already, so that the formulas need not run.</param>
    /// <param name="inspect">Whether its rows are to be read in any case.</param>
    public bool Evaluate(bool isObserved, bool inspect)
    {
        Evaluations++;
        Value = (isObserved ? sum.Reinspect() : sum.Evaluate(0, inspect)) + Surrogate.RoundingCost.Value(0);
        Differentiate(0, Gradient);
        return IsFinite;
    }

    /// <summary>Lays the rows of the current point open. Its gradient is known already.</summary>
    public void Inspect()
    {
        Evaluations++;
        sum.Evaluate(0, inspect: true);
    }

    /// <summary>Sets the direction to the minimum of a factored model.</summary>
    public void AimDownhill(NewtonModel model) => model.Minimise(Gradient, sum.Direction, DirectionAccuracy);

    /// <summary>
    /// Armijo backtracking from the full step, which moves if it finds descent. Where rounding hides the change in the
    /// value, as beside a huge outlier, the slope decides, as in Hager and Zhang's approximate Wolfe conditions (2005).
    /// </summary>
    [MethodImpl(Compile.HotLoop)]
    public bool Search(Trials kind, int trials = MostTrials, double allowance = 0)
    {
        sum.Bounds?.Confine(sum.Direction);
        double slope = sum.Team.Dot(Gradient.Whole, sum.Direction.Whole), step = 1, noise = Noise;
        PredictedReduction = Step = Gain = 0;
        if (!(slope < 0 && double.IsFinite(slope)))
        {
            sum.Halt();
            return false;
        }

        sum.Aim();
        Trial refused = default;
        for (int trial = 0, blind = 0; trial < trials && blind < MostBlindTrials; trial++)
        {
            Evaluations++;
            double value = kind == Trials.Apart ? sum.Try(step) : sum.Evaluate(step, kind != Trials.Fused);
            value += Surrogate.RoundingCost.Value(step);
            double gain = Value - value, next = step * step * slope / (2 * (gain + (step * slope)));
            bool visible = Math.Abs(gain + allowance) > noise;
            if (double.IsFinite(value) && (!visible || gain + allowance >= -SufficientDecrease * step * slope))
            {
                if (kind == Trials.Exact && trial > 0 && visible)
                {
                    var search = new KinkSearch(sum, Surrogate.RoundingCost, Value, slope);
                    (step, value) = search.Between(new(step, value), refused, noise, out int evaluations);
                    (gain, Evaluations) = (Value - value, Evaluations + evaluations);
                }

                Linearise(kind, step);
                Differentiate(step, PreviousGradient);
                double ending = sum.Team.Dot(PreviousGradient.Whole, sum.Direction.Whole);
                if ((visible || ending <= -MostClimb * slope) && double.IsFinite(ending))
                {
                    sum.Advance(step);
                    (Gradient, PreviousGradient) = (PreviousGradient, Gradient);
                    (Value, Step, PredictedReduction) = (value, step, -slope);
                    Gain = visible ? gain : -step * (slope + ending) / 2;
                    return true;
                }

                blind += visible ? 0 : 1;
                next = step * slope / (slope - ending);
                Linearise(kind, 0);
            }

            refused = new(step, value);
            double least = (trial < GentleTrials ? Cut : Cut * Cut) * step;
            step = next > 0 ? Math.Clamp(next, least, step / 2) : Cut * step;
        }

        sum.Halt();
        return false;
    }

    private void Linearise(Trials kind, double step)
    {
        if (kind == Trials.Apart)
        {
            sum.Evaluate(step, inspect: true);
        }
    }

    private void Differentiate(double step, Column result)
    {
        sum.Differentiate(result);
        Surrogate.RoundingCost.AddGradient(step, sum.Direction, result);
    }
}

/// <summary>How a line search evaluates its trial points.</summary>
internal enum Trials
{
    /// <summary>With the adjoint, in one pass that keeps no rows.</summary>
    Fused,

    /// <summary>With their rows. For affine maps, which have no Jacobian to lose.</summary>
    Inspected,

    /// <summary>Likewise, and a shortened step goes on to the kink, by <see cref="KinkSearch"/>.</summary>
    Exact,

    /// <summary>By value alone, apart from the current point. Only one that may be accepted is linearised.</summary>
    Apart,
}
