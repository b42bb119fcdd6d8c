namespace DcDsl.Solvers;

/// <summary>The start of a solve, and the point with the lowest objective that it has seen.</summary>
internal sealed class Incumbent(Composite sum)
{
    public Column Start { get; } = Column.Allocate(sum.Unknowns);

    public Column Point { get; } = Column.Allocate(sum.Unknowns);

    public double StartObjective { get; private set; }

    public double Objective { get; private set; }

    public void Begin()
    {
        Start.CopyFrom(sum.X);
        Point.CopyFrom(sum.X);
        Objective = StartObjective = sum.Objective();
    }

    /// <summary>Keeps the current point if it is lower. Returns whether it is so by more than a margin.</summary>
    public bool Offer(double objective, double margin)
    {
        double gain = Objective - objective;
        if (gain >= 0)
        {
            Objective = objective;
            Point.CopyFrom(sum.X);
        }

        return gain > margin;
    }
}
