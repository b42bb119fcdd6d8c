namespace DcDsl;

/// <summary>Solves with a schedule of your own.</summary>
/// <typeparam name="TSchedule">The schedule. Each problem makes one.</typeparam>
[AttributeUsage(AttributeTargets.Class, Inherited = false)]
public sealed class ScheduleAttribute<TSchedule> : Attribute
    where TSchedule : Schedule, new();
