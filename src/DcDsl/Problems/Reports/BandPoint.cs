using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>A fitted model at one point.</summary>
/// <param name="Value">The model.</param>
/// <param name="Confidence">The half-width of the interval for the true value, by the delta method.</param>
/// <param name="Prediction">
/// The half-width of the interval for a new y. NaN after a fit with sigmas or weights, since a new row's are unknown.
/// </param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct BandPoint(double Value, double Confidence, double Prediction);
