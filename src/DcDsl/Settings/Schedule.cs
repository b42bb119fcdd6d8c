namespace DcDsl;

/// <summary>
/// Chooses the method: <see cref="AdaptiveSchedule"/>, <see cref="PowerSchedule"/>, or a
/// <see cref="SmoothingSchedule"/> of your own.
/// </summary>
public abstract class Schedule
{
    private protected Schedule()
    {
    }
}
