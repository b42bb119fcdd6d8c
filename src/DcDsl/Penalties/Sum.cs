namespace DcDsl;

/// <summary>λ·Σ z: the plain sum of a smooth formula.</summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Sum(double lambda = 1) : ISmoothPenalty<Sum>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double Value(double z) => Lambda * z;

    /// <inheritdoc/>
    public double Derivative(double z) => Lambda;
}
