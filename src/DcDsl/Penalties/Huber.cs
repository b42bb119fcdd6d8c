namespace DcDsl;

/// <summary>λ times the sum of z²/2 up to |z| = δ, and of δ|z| − δ²/2 beyond.</summary>
/// <param name="delta">δ &gt; 0.</param>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Huber(double delta = 1, double lambda = 1) : ISmoothPenalty<Huber>
{
    private readonly Defaulted _delta = new(Require.Above(delta, 0));
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The |z| at which the parabola turns into a line.</summary>
    public double Delta => _delta.Or(1);

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double Value(double z) => Lambda * Clipped(z, Delta) * (z - (Clipped(z, Delta) / 2));

    /// <inheritdoc/>
    public double Derivative(double z) => Lambda * Clipped(z, Delta);

    private static double Clipped(double z, double delta) => Math.Min(Math.Max(z, -delta), delta);
}
