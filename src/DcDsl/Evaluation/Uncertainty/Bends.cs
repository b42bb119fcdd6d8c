using DcDsl.Algebra;
using DcDsl.CompilerServices;
using DcDsl.Maps;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The part of the losses' Hessian that is due to the formulas' second derivatives, from how the gradient of the
/// present slopes changes.
/// </summary>
internal sealed class Bends(Evaluator sum, LossRows[] losses)
{
    // A central difference is best near the cube root of the rounding error. An unknown with a large offset says
    // nothing of the scale on which the formula bends, so the residuals may change by only a small share too.
    private const double ProbeShare = 1e-5;
    private const double ResidualShare = 1e-2;

    // An unknown near 0 makes that step drown in the rounding of the others. It is lengthened up to so many times,
    // until the residuals change by the same share.
    private const double MostLengthening = 1e3;

    private readonly Column _change = Column.Allocate(sum.Unknowns);
    private readonly (Term Term, double Size)[] _curved =
        [.. losses.Select(loss => loss.Term).Where(term => !term.IsAffine).Select(Inspect)];

    /// <summary>Adds its product with a direction.</summary>
    public void AddProduct(Column direction, Column result)
    {
        foreach ((Term term, double size) in _curved)
        {
            Column motion = NewtonModel.Motion(term, direction);
            double speed = Math.Sqrt(sum.Team.Dot(motion, motion) / term.Length);
            double step = Domain.ProbeStep(sum.X, direction, ProbeShare);
            if (size > 0 && speed > 0)
            {
                step = Math.Clamp(ProbeShare * size / speed, step, MostLengthening * step);
                step = Math.Min(step, ResidualShare * size / speed);
            }

            sum.Team.Clear(_change);
            AddGradient(term, -step, direction);
            sum.Team.Scale(-1, _change, _change);
            AddGradient(term, step, direction);
            sum.Team.Add(result, 0.5 / step, _change, result);
            sum.Halt();
            term.Observe(0);
        }
    }

    /// <summary>Leaves a term's slopes in its rows, and gives the size of its residuals.</summary>
    private static (Term, double) Inspect(Term term)
    {
        term.Inspect(0);
        return (term, OrderStatistics.TypicalSize(term.Sweep.Residuals, term.Settings.RowWeights));
    }

    private void AddGradient(Term term, double step, Column direction)
    {
        sum.Team.Scale(step, direction, sum.Direction);
        sum.Aim();
        term.Observe(1);
        term.WriteAdjoint();
        term.AddGradient(_change);
    }
}
