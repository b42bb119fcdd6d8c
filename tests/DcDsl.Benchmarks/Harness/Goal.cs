namespace DcDsl.Benchmarks;

/// <summary>How an answer is scored, whoever gave it, and the largest error that counts.</summary>
internal sealed record Goal(double Limit, Func<double[], (double Error, string Text)> Score)
{
    /// <summary>An error that is printed after a label.</summary>
    public static Goal Of(double limit, string label, Func<double[], double> error) => new(limit, answer =>
    {
        double value = error(answer);
        return (value, $"{label} {Format.Error(value)}");
    });

    /// <summary>The objective's relative excess over the optimum, or over a lower bound on it.</summary>
    public static Goal Excess(double limit, double optimum, Func<double[], double> objective) =>
        Of(limit, "excess", answer => (objective(answer) / optimum) - 1);

    /// <summary>The relative distance from a known answer.</summary>
    public static Goal Near(double limit, double[] expected) => Of(limit, "error", answer =>
        TensorPrimitives.Distance<double>(answer, expected) / TensorPrimitives.Norm<double>(expected));
}
