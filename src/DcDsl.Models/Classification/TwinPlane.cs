namespace DcDsl.Models;

/// <summary>The plane w·x + c = 0 near which one class lies, in the units of the data.</summary>
public sealed class TwinPlane
{
    private readonly double _standardizedNorm;

    internal TwinPlane(double[] coefficients, double intercept, double standardizedNorm) =>
        (Coefficients, Intercept, _standardizedNorm) = (coefficients, intercept, standardizedNorm);

    /// <summary>w, one for each column.</summary>
    public double[] Coefficients { get; }

    /// <summary>c.</summary>
    public double Intercept { get; }

    /// <summary>How far each row is from the plane, in standardised columns.</summary>
    internal double[] Distances(LinearOperator features) => Array.ConvertAll(
        Features.Predict(features, Coefficients, Intercept),
        score => Math.Abs(score) / (_standardizedNorm > 0 ? _standardizedNorm : 1));
}
