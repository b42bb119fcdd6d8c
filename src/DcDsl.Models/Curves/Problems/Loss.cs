using DcDsl.CompilerServices;

namespace DcDsl.Curves;

internal enum LossKind
{
    Squares,

    /// <summary>The Poisson likelihood, as the squares of the deviance residuals.</summary>
    Counts,

    /// <summary>The MM-estimate, which sets the scale of Tukey's loss itself.</summary>
    Robust,
    Other,
}

/// <summary>A curve's loss, with its type hidden, so that a curve has no type parameter.</summary>
internal abstract class Loss(LossKind kind)
{
    public static Loss Squares { get; } = Of(new Squared());

    public static Loss Robust => new Loss<Tukey>(new(), LossKind.Robust);

    public LossKind Kind => kind;

    /// <summary>Whether a few wild rows are expected, and must not lead a guess astray.</summary>
    public bool ExpectsOutliers => kind is LossKind.Robust or LossKind.Other;

    public static Loss Of<TLoss>(TLoss loss)
        where TLoss : struct, IPenalty<TLoss> => loss is Poisson counts
        ? new Loss<ChiSquared>(new(counts.Lambda), LossKind.Counts)
        : new Loss<TLoss>(loss, loss is Squared or ChiSquared ? LossKind.Squares : LossKind.Other);

    /// <summary>The same loss, in the form whose errors are absolute if the rows have sigmas.</summary>
    public abstract Loss On(Observations data);

    public abstract Term Kernel(TermSetup setup, Func<CountForm, Formula> residual);
}

internal sealed class Loss<TLoss>(TLoss loss, LossKind kind) : Loss(kind)
    where TLoss : struct, IPenalty<TLoss>
{
    public override Loss On(Observations data) =>
        loss is Squared squares && data.Sigma is not null ? new Loss<ChiSquared>(new(squares.Lambda), Kind) : this;

    public override Term Kernel(TermSetup setup, Func<CountForm, Formula> residual) =>
        new TapeKernel<TLoss>(setup, loss, residual);
}
