using DcDsl.CompilerServices;

namespace DcDsl;

/// <summary>The constraint z ≤ value, in every row.</summary>
/// <param name="value">A finite number.</param>
public readonly struct AtMost(double value) : IIntervalConstraint<AtMost>
{
    /// <summary>The limit.</summary>
    public double Value { get; } = Require.Finite(value);

    (double Low, double High) IIntervalConstraint<AtMost>.Ends => (double.NegativeInfinity, Value);
}
