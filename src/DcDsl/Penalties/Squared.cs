namespace DcDsl;

/// <summary>λ·Σ z²/2.</summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Squared(double lambda = 1) : ISmoothPenalty<Squared>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double Value(double z) => Lambda / 2 * z * z;

    /// <inheritdoc/>
    public double Derivative(double z) => Lambda * z;
}
