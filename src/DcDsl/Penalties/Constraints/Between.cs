using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>The constraint low ≤ z ≤ high, in every row.</summary>
/// <param name="low">The least value, or −∞.</param>
/// <param name="high">The greatest, or ∞.</param>
public readonly struct Between(double low, double high) : IIntervalConstraint<Between>
{
    /// <summary>The least value.</summary>
    public double Low { get; } = Require.IsInterval(low, high)
        ? low
        : throw new ArgumentException(Require.Text($"low is {low} and high is {high}, but no number lies between."));

    /// <summary>The greatest.</summary>
    public double High { get; } = high;

    (double Low, double High) IIntervalConstraint<Between>.Ends => (Low, High);
}
