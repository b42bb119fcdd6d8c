namespace DcDsl;

/// <summary>λ·Σ log(1 + eᶻ), without overflow. For labels y = ±1 and a score s, put z = −y·s.</summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Logistic(double lambda = 1) : ISmoothPenalty<Logistic>
{
    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double Value(double z) => Lambda * (Math.Max(z, 0) + LogOnePlus(Math.Exp(-Math.Abs(z))));

    /// <inheritdoc/>
    public double Derivative(double z)
    {
        double small = Math.Exp(z > 0 ? -z : z);
        return Lambda * (z > 0 ? 1 : small) / (1 + small);
    }

    // log(1 + e) for 0 ≤ e ≤ 1, with the rounding of 1 + e put back.
    private static double LogOnePlus(double e)
    {
        double sum = 1 + e;
        return Math.Log(sum) + ((e - (sum - 1)) / sum);
    }
}
