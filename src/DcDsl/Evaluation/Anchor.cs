using System.Numerics.Tensors;
using DcDsl.CompilerServices;
using DcDsl.Numerics;

namespace DcDsl.Evaluation;

/// <summary>
/// The residuals of an affine term, carried from step to step. Worked out from x they have the rounding of the data,
/// which a small μ magnifies into the slopes. Carried along, they have only their own: they belong to data that were
/// rounded once, and a solve can converge on those.
/// </summary>
internal class Anchor(Term term)
{
    private readonly Column _residuals = Column.Allocate(term.Length);
    private readonly Column _scratch = Column.Allocate(term.Length);
    private Column _motion;

    /// <summary>
    /// Takes over from the formula at the current point, until the evaluator moves. The residuals that it had are kept
    /// if they differ from the formula's by well under a given rounding.
    /// </summary>
    public virtual void Drop(double rounding)
    {
        if (term.Anchor is not null)
        {
            return;
        }

        term.Observe(0);
        _motion = _scratch;
        term.Map.Team.Add(_residuals, -1, term.Sweep.Residuals, _motion);
        if (!(2 * TensorPrimitives.SumOfMagnitudes<double>(_motion.Span) < rounding * term.Length))
        {
            _residuals.CopyFrom(term.Sweep.Residuals);
        }

        term.Map.Team.Clear(_motion);
        term.Anchor = this;
    }

    public void Aim()
    {
        _motion = term.Map.Aimed(_scratch);
        if (!term.IsUniform)
        {
            term.WriteMotion(_motion, _scratch);
            _motion = _scratch;
        }
    }

    public void Advance(double step) => term.Map.Team.Add(_residuals, step, _motion, _residuals);

    public void Write(double step) => term.Map.Team.Add(_residuals, step, _motion, term.Sweep.Residuals);
}
