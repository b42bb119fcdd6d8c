namespace DcDsl;

/// <summary>Solves by the adaptive method, as does a problem with no schedule attribute.</summary>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class AdaptiveScheduleAttribute : Attribute
{
    /// <summary>The kind of step. By default it is chosen from the problem's structure.</summary>
    public StepKind Step { get; set; }
}
