using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>λ·Σ min(max(z, 0), β), also known as the ramp loss.</summary>
/// <param name="beta">β &gt; 0.</param>
/// <param name="lambda">λ ≥ 0.</param>
public readonly struct CappedHinge(double beta = 1, double lambda = 1) : ICappedPenalty<CappedHinge, Hinge>
{
    private readonly Defaulted _beta = new(Require.Above(beta, 0));
    private readonly Hinge _inner = new(lambda);

    /// <summary>The z past which a row is ignored.</summary>
    public double Beta => _beta.Or(1);

    /// <summary>The slope λ.</summary>
    public double Lambda => _inner.Lambda;

    Hinge ICappedPenalty<CappedHinge, Hinge>.Inner => _inner;

    double ICappedPenalty<CappedHinge, Hinge>.Cap => Beta;
}
