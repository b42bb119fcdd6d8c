namespace DcDsl.Models;

/// <summary>λ·Σ eᶻ: half the deviance of a count of 0.</summary>
[DcPenalty]
internal readonly partial struct Exponential(double lambda) : ISmoothPenalty<Exponential>, ILogLikelihood
{
    public double Lambda { get; } = lambda;

    public double Value(double z) => Lambda * Math.Exp(z);

    public double Derivative(double z) => Value(z);
}
