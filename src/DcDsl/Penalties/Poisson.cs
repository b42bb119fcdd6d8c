namespace DcDsl;

/// <summary>
/// λ·Σ (eᶻ − 1 − z). For a count y &gt; 0 with the mean exp(η), put z = η − log y and give the row the weight y: that
/// is half its deviance. <c>Regression</c>, a <c>Curve</c> and the attribute <c>[Poisson]</c> take the counts
/// themselves, zeros included. On a formula that gives mean − count, this penalty fits wrongly.
/// </summary>
/// <param name="lambda">λ ≥ 0.</param>
[DcPenalty]
public readonly partial struct Poisson(double lambda = 1) : ISmoothPenalty<Poisson>, ILogLikelihood
{
    // Under this size the subtraction loses more digits than the series leaves out.
    private const double SeriesReach = 0.04;

    private readonly Defaulted _lambda = new(Require.AtLeast(lambda, 0));

    /// <summary>The factor λ.</summary>
    public double Lambda => _lambda.Or(1);

    /// <inheritdoc/>
    public double Value(double z) => Lambda * (Math.Abs(z) < SeriesReach ? Series(z) : Math.Exp(z) - 1 - z);

    /// <inheritdoc/>
    public double Derivative(double z) => Lambda * (Math.Abs(z) < SeriesReach ? z + Series(z) : Math.Exp(z) - 1);

    private static double Series(double z) => z * z
        * ((1 / 2.0) + (z * ((1 / 6.0) + (z * ((1 / 24.0) + (z * ((1 / 120.0) + (z * ((1 / 720.0) + (z / 5040))))))))));
}
