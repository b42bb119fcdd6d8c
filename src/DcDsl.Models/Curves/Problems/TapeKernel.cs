using DcDsl.CompilerServices;

namespace DcDsl.Curves;

/// <summary>The term of a curve. It runs a tape where a generated term has its loops.</summary>
internal sealed class TapeKernel<TLoss> : InterpretedKernel<TLoss>
    where TLoss : struct, IPenalty<TLoss>
{
    private readonly Func<CountForm, Formula> _residual;
    private readonly Formula _usual;

    /// <summary>Records the usual tapes at once, so that a solve need not.</summary>
    public TapeKernel(TermSetup setup, TLoss loss, Func<CountForm, Formula> residual)
        : base(setup, loss)
    {
        (_residual, _usual) = (residual, residual(setup.HasCounts ? CountForm.Deviance : CountForm.None));
        _ = (_usual.Values, _usual.Gradients);
    }

    protected override void Values() => RunRows(new TapeRows(_residual(Storage.CountForm).Values, Storage));

    protected override void Linearize() => RunRows(new TapeRows(_residual(Storage.CountForm).Gradients, Storage));

    protected override FitKernel<TV>? CreateFitKernel<TV>(int unknowns) =>
        _usual.Gradients.SharedParameters == unknowns ? new TapeFitKernel<TV>(_usual.QuickGradients, _residual) : null;
}
