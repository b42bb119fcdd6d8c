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

    /// <summary>Evenly spaced iterations, counted over all solves. Read them once the solving has ended.</summary>
    public IReadOnlyList<(long Iteration, SolveProgress Progress)> Points => points;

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
