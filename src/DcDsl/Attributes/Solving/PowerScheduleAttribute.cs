namespace DcDsl;

/// <summary>Solves by the published method, with the smoothing μ₁·k^(−1/α) at iteration k.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class PowerScheduleAttribute : Attribute
{
    /// <summary>α, at least 1.</summary>
    public double Alpha { get; set; } = 3;

    /// <summary>μ₁, above 0 and at most 1/(2η). Where it is not stated, it is min(1, 1/(2η)).</summary>
    public double InitialSmoothing { get; set; }
}
