using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>A fitted or a derived number, with its error.</summary>
/// <param name="Name">What it is called.</param>
/// <param name="Value">The number.</param>
/// <param name="StandardError">Its standard error, or NaN.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public sealed record Estimate(string Name, double Value, double StandardError)
{
    /// <summary>Why it has no standard error, or <see cref="NoErrorReason.None"/>.</summary>
    public NoErrorReason Reason { get; init; }

    /// <summary>The value over its error: t, or z where the size of the noise is known.</summary>
    public double Statistic => Value / StandardError;

    /// <summary>The chance of a statistic at least this far from 0, if the true value is 0.</summary>
    public double PValue { get; init; } = double.NaN;

    /// <summary>As in <c>k = 0.546 ± 0.057</c>.</summary>
    public override string ToString() => Reason == NoErrorReason.None
        ? Require.Text($"{Name} = {Value:g7} ± {StandardError:g4}")
        : Require.Text($"{Name} = {Value:g7} (no error: {Reason})");
}
