using System.ComponentModel;
using System.Runtime.CompilerServices;

namespace DcDsl.CompilerServices;

/// <summary>The base of a generated term. A penalty that couples rows runs between the generated loops.</summary>
/// <typeparam name="TPenalty">The penalty.</typeparam>
[EditorBrowsable(EditorBrowsableState.Never)]
public abstract class TermKernel<TPenalty> : Term<TPenalty>
    where TPenalty : struct, IPenalty<TPenalty>
{
    /// <summary>Describes the term. Its problem then gives it memory.</summary>
    protected TermKernel(TermSetup setup, TPenalty penalty)
        : base(setup, penalty)
    {
    }

    /// <summary>Whether the generated loops can apply the penalty, which they do to unscaled residuals.</summary>
    private bool IsFused => TPenalty.IsFused && Widening == 1;

    /// <summary>The published surrogate at a trial step. Once it passes the bound, any value past the bound.</summary>
    [MethodImpl(Compile.HotLoop)]
    public double Trial(double step, double bound)
    {
        Sweep sweep = Sweep;
        double weight = sweep.Settings.Weight;
        bound = BeginTrial(step, bound);
        if (!TPenalty.IsFused)
        {
            return weight * ObserveEnvelope(bound);
        }

        try
        {
            sweep.Bound = bound;
            return weight * EnvelopeValue();
        }
        finally
        {
            sweep.Bound = double.PositiveInfinity;
        }
    }

    internal sealed override double Try(double step)
    {
        if (!IsFused)
        {
            return base.Try(step);
        }

        Target = Sweep;
        Sweep.Step = Map.Position(step, isTrial: true);
        return Weight * EnvelopeValue();
    }

    internal sealed override double Evaluate(double step)
    {
        if (!IsFused)
        {
            return Inspect(step);
        }

        Position(step);
        return Weight * EnvelopeGradient();
    }

    internal sealed override double Inspect(double step)
    {
        if (!IsFused || !Sweep.IsAugmented || Anchor is not null)
        {
            return base.Inspect(step);
        }

        Position(step);
        return Weight * LinearizeEnvelope();
    }

    internal sealed override void RunLinearize() => Linearize();

    internal sealed override void RunValues() => Values();

    internal sealed override void RunJacobianTranspose(Column result) => JacobianTransposeProduct(result);

    internal sealed override void RunProx()
    {
        if (TPenalty.IsFused)
        {
            Prox();
        }
        else
        {
            Sweep.Smoother.Prox(Sweep.State);
        }
    }

    /// <summary>Writes the residuals and the derivatives.</summary>
    protected abstract void Linearize();

    /// <summary>Writes the residuals.</summary>
    protected virtual void Values() => Linearize();

    /// <summary>Writes the residuals, the derivatives, the slopes and the adjoint, and sums the envelopes.</summary>
    protected virtual double LinearizeEnvelope()
    {
        Linearize();
        return SmoothRows();
    }

    /// <summary>Sums the rows' envelopes, and writes nothing.</summary>
    protected abstract double EnvelopeValue();

    /// <summary>Sums the rows' envelopes and writes the adjoint, in one pass.</summary>
    protected abstract double EnvelopeGradient();

    /// <summary>Adds DS(x)ᵀ times the adjoint column to the result.</summary>
    protected abstract void JacobianTransposeProduct(Column result);

    /// <summary>Replaces the residuals by their prox.</summary>
    protected abstract void Prox();

    /// <summary>Runs a loop over all rows, at the widest SIMD width.</summary>
    [MethodImpl(Compile.Inline)]
    protected double Run<TLoop>()
        where TLoop : struct, IRowLoop<TPenalty> => Running.Run<TLoop>();

    /// <summary>Adds Lᵀ times the adjoint column to the result.</summary>
    protected void AddTranspose(Column result) => Sweep.Map.AddTranspose(Sweep.Adjoint, result);
}
