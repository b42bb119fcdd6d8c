namespace DcDsl.Models;

/// <summary>The plane w·x + c = 0 near which one class lies, in the units of the data.</summary>
public sealed class TwinPlane
{
    internal TwinPlane(double[] coefficients, double intercept, double standardizedNorm) =>
        (Coefficients, Intercept, Norm) = (coefficients, intercept, standardizedNorm);

    /// <summary>w, one for each column.</summary>
    public double[] Coefficients { get; }

    /// <summary>c.</summary>
    public double Intercept { get; }

    /// <summary>‖w‖ on standardised columns.</summary>
    internal double Norm { get; }

    /// <summary>How much nearer each row is to the first plane than to the second.</summary>
    internal static double[] Scores(TwinPlane first, TwinPlane second, LinearOperator features) =>
        [.. second.Distances(features).Zip(first.Distances(features), (a, b) => a - b)];

    /// <summary>How far each row is from the plane, in standardised columns.</summary>
    private double[] Distances(LinearOperator features) => Array.ConvertAll(
        Features.Predict(features, Coefficients, Intercept),
        score => Math.Abs(score) / (Norm > 0 ? Norm : 1));
}
