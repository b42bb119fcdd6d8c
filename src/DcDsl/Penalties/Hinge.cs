namespace DcDsl;

/// <summary>λ·Σ max(z, 0).</summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Hinge(double lambda = 1) : IScalarPenalty<Hinge>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The slope λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double WeakConvexity => 0;

    /// <inheritdoc/>
    public double Value(double z) => Lambda * Math.Max(z, 0);

    /// <inheritdoc/>
    public double Prox(double z, double smoothing)
    {
        Require.Smoothing(smoothing, WeakConvexity);
        return z - Math.Min(Math.Max(z, 0), smoothing * Lambda);
    }
}
