namespace DcDsl;

/// <summary>
/// The default method: smoothing at the scale of the data, multipliers, and steps that use curvature.
/// </summary>
/// <param name="step">The kind of step.</param>
public sealed class AdaptiveSchedule(StepKind step = StepKind.Automatic) : Schedule
{
    /// <summary>The kind of step.</summary>
    public StepKind Step { get; } =
        Enum.IsDefined(step) ? step : throw Require.Range(nameof(step), $"a named StepKind", (int)step);
}
