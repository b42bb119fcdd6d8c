namespace DcDsl;

/// <summary>
/// λ·Σ max(−τz, (1 − τ)z). With z the fit minus the target, a share τ of the targets ends up under the fit.
/// </summary>
/// <param name="level">0 &lt; τ &lt; 1.</param>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Quantile(double level = 0.5, double lambda = 1) : IScalarPenalty<Quantile>
{
    private readonly Defaulted _level = new(Require.Fraction(level), 0.5);
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The level τ.</summary>
    public double Level => _level.Or(0.5);

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double WeakConvexity => 0;

    /// <inheritdoc/>
    public double Value(double z) => Lambda * Math.Max(-Level * z, (1 - Level) * z);

    /// <inheritdoc/>
    public double Prox(double z, double smoothing)
    {
        Require.Smoothing(smoothing, WeakConvexity);
        return z - Math.Min(Math.Max(z, -smoothing * Lambda * Level), smoothing * Lambda * (1 - Level));
    }
}
