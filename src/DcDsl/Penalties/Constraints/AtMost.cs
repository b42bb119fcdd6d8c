using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>The constraint z ≤ value, in every row.</summary>
/// <param name="value">A number, or ∞ for no limit.</param>
public readonly struct AtMost(double value) : IIntervalConstraint<AtMost>
{
    /// <summary>The limit.</summary>
    public double Value { get; } =
        value > double.NegativeInfinity ? value : throw Require.Range(nameof(value), $"a number or ∞", value);

    (double Low, double High) IIntervalConstraint<AtMost>.Ends => (double.NegativeInfinity, Value);
}
