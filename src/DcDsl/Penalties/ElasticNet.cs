namespace DcDsl;

/// <summary>λ·Σ (ratio·|z| + (1 − ratio)·z²/2).</summary>
/// <param name="lambda">λ ≥ 0.</param>
/// <param name="ratio">From 0, which is ridge, to 1, which is L1.</param>
[DcPenalty]
public readonly partial struct ElasticNet(double lambda = 1, double ratio = 0.5) : IScalarPenalty<ElasticNet>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));
    private readonly Defaulted _ratio =
        new(ratio is >= 0 and <= 1 ? ratio : throw Require.Range(nameof(ratio), $"from 0 to 1", ratio), 0.5);

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <summary>The share of λ that goes to |z|.</summary>
    public double Ratio => _ratio.Or(0.5);

    /// <inheritdoc/>
    public double WeakConvexity => 0;

    /// <inheritdoc/>
    public double Value(double z) => (Lambda * Ratio * Math.Abs(z)) + (Lambda * (1 - Ratio) / 2 * z * z);

    /// <inheritdoc/>
    public double Prox(double z, double smoothing)
    {
        Require.Smoothing(smoothing, WeakConvexity);
        return L1.Shrink(z, smoothing * Lambda * Ratio) / (1 + (smoothing * Lambda * (1 - Ratio)));
    }
}
