namespace DcDsl;

/// <summary>The published method: one gradient step for each μ_k = μ₁·k^(−1/α).</summary>
/// <param name="alpha">α ≥ 1.</param>
/// <param name="initialSmoothing">μ₁, at most 1/(2η). The default is min(1, 1/(2η)).</param>
public sealed class PowerSchedule(double alpha = 3, double? initialSmoothing = null) : SmoothingSchedule
{
    /// <summary>α.</summary>
    public double Alpha { get; } = Require.AtLeast(alpha, 1);

    /// <summary>μ₁, if it is stated.</summary>
    public double? InitialSmoothing { get; } =
        initialSmoothing is { } stated ? Require.Above(stated, 0, nameof(initialSmoothing)) : null;

    /// <inheritdoc/>
    public override double Smoothing(int iteration, double largest) =>
        (InitialSmoothing ?? Math.Min(1, largest)) * Math.Pow(iteration, -1 / Alpha);
}
