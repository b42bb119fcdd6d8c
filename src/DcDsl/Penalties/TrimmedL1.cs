using DcDsl.CompilerServices;
using DcDsl.Smoothing;

namespace DcDsl;

/// <summary>λ·Σ|z| over all but the K largest |z|.</summary>
/// <param name="k">K, from 0 to one less than the number of rows.</param>
/// <param name="lambda">λ ≥ 0.</param>
public readonly struct TrimmedL1(int k = 0, double lambda = 1) : IPenalty<TrimmedL1>
{
    private readonly L1 _inner = new(lambda);

    /// <summary>How many rows are ignored.</summary>
    public int K { get; } = Require.AtLeast(k, 0);

    /// <summary>The slope λ.</summary>
    public double Lambda => _inner.Lambda;

    static Smoother<TrimmedL1> IPenaltyKernel<TrimmedL1>.CreateSmoother(int rows) => new TrimmedSmoother(new(rows));
}
