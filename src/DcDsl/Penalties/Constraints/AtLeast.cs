using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>The constraint z ≥ value, in every row.</summary>
/// <param name="value">A number, or −∞ for no limit.</param>
public readonly struct AtLeast(double value) : IIntervalConstraint<AtLeast>
{
    /// <summary>The limit.</summary>
    public double Value { get; } =
        value < double.PositiveInfinity ? value : throw Require.Range(nameof(value), $"a number or −∞", value);

    (double Low, double High) IIntervalConstraint<AtLeast>.Ends => (Value, double.PositiveInfinity);
}
