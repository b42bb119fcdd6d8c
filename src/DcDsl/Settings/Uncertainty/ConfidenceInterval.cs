using System.Text.Json.Serialization;

namespace DcDsl;

/// <summary>A range for one unknown. Both ends are NaN where it has no standard error.</summary>
/// <param name="Lower">The lower end.</param>
/// <param name="Upper">The upper end.</param>
[JsonNumberHandling(JsonNumberHandling.AllowNamedFloatingPointLiterals)]
public readonly record struct ConfidenceInterval(double Lower, double Upper);
