namespace DcDsl;

/// <summary>λ·Σ|z|.</summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct L1(double lambda = 1) : IScalarPenalty<L1>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The slope λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double WeakConvexity => 0;

    /// <inheritdoc/>
    public double Value(double z) => Lambda * Math.Abs(z);

    /// <inheritdoc/>
    public double Prox(double z, double smoothing)
    {
        Require.Smoothing(smoothing, WeakConvexity);
        return Shrink(z, smoothing * Lambda);
    }

    /// <summary>Soft thresholding.</summary>
    internal static double Shrink(double z, double threshold) => z - Math.Min(Math.Max(z, -threshold), threshold);
}
