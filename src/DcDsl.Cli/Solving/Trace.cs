namespace DcDsl.Cli.Solving;

/// <summary>The progress of all solves of a run, thinned as it grows so that its size is bounded.</summary>
internal sealed class Trace
{
    private const int MostPoints = 4096;

    private readonly Lock gate = new();
    private readonly List<(long Iteration, SolveProgress Progress)> points = [];
    private SolveProgress latest;
    private long count;
    private long stride = 1;

    /// <summary>Evenly spaced iterations of the start that ended lowest. Ask once the solving has ended.</summary>
    /// <param name="starts">How many starts counted. Other threads may have begun more.</param>
    public SolveProgress[] BestStart(int starts) =>
    [
        .. points.Select(point => point.Progress).GroupBy(progress => progress.Start)
            .Where(start => start.Key < starts && !double.IsNaN(start.Last().Surrogate))
            .MinBy(start => (start.Last().Surrogate, start.Key))
            ?? Enumerable.Empty<SolveProgress>(),
    ];

    public void Add(SolveProgress progress)
    {
        lock (gate)
        {
            latest = progress;
            if (count++ % stride == 0)
            {
                points.Add((count, progress));
            }

            if (points.Count == MostPoints)
            {
                stride *= 2;
                points.RemoveAll(point => (point.Iteration - 1) % stride != 0);
            }
        }
    }

    public string Describe()
    {
        lock (gate)
        {
            return count == 0
                ? "starting"
                : $"iteration {count:N0}, smoothed objective {latest.Surrogate:g6}, gradient {latest.GradientNorm:g2}";
        }
    }
}
