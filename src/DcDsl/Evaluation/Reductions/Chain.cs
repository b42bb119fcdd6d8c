using System.Numerics.Tensors;
using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>A squared loss on each unknown of a series, and L1 on its steps, which has a direct method.</summary>
internal sealed class Chain(Evaluator sum, Term<Squared> loss, Term<L1> steps) : IDirectMethod
{
    public static Chain? For(Evaluator sum) =>
        sum is { Terms.Length: 2, Domain.Layout: null }
        && sum.Terms.OfType<Term<Squared>>().FirstOrDefault() is
        { Map: DifferenceMap { Bandwidth: 0 }, IsAffine: true } loss
        && sum.Terms.OfType<Term<L1>>().FirstOrDefault() is
        { Map: DifferenceMap { Bandwidth: 1 }, Settings.Shape: FormulaShape.Identity } steps
            ? new(sum, loss, steps)
            : null;

    /// <summary>It gives up under bounds, or if a row has no weight.</summary>
    public DirectAnswer? Solve(double tolerance, CancellationToken cancellation)
    {
        sum.Scratch.CopyFrom(sum.X);
        double massScale = loss.Weight * loss.Penalty.Lambda;
        if (sum.Bounds is not null || !(massScale > 0))
        {
            return null;
        }

        sum.Team.Clear(sum.X);
        loss.Observe(0);
        Column targets = loss.Sweep.Residuals, masses = loss.State.Weights, gains = loss.Sweep.Derivatives;
        sum.Team.Scale(-1, targets, targets);
        if (!loss.IsUniform)
        {
            masses = loss.Sweep.Adjoint;
            TensorPrimitives.Divide<double>(targets.Span, gains.Span, targets.Span);
            sum.Team.Multiply(1, gains, gains, masses);
            sum.Team.Multiply(1, loss.State.Weights, masses, masses);
        }

        TautString taut = new(targets, masses, steps.State.Weights, massScale, steps.Weight * steps.Penalty.Lambda);
        if (!((loss.IsUniform || TensorPrimitives.Min<double>(masses.Span) > 0) && taut.Pull(sum.X, cancellation)))
        {
            return null;
        }

        (loss.LatestValue, steps.LatestValue, double gap) = taut.Measure(sum.X);
        double objective = loss.LatestValue + steps.LatestValue;
        return new(objective, gap, objective);
    }

    public void Undo() => sum.X.CopyFrom(sum.Scratch);
}
