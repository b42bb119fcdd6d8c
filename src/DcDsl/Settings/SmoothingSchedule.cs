namespace DcDsl;

/// <summary>The published iteration, with a sequence of smoothings that a derived class gives.</summary>
public abstract class SmoothingSchedule : Schedule
{
    /// <summary>Initialises the schedule.</summary>
    protected SmoothingSchedule()
    {
    }

    /// <summary>μ for an iteration.</summary>
    /// <param name="iteration">k, from 1.</param>
    /// <param name="largest">The largest μ allowed: 1/(2η), which is infinite for convex f and g.</param>
    public abstract double Smoothing(int iteration, double largest);
}
