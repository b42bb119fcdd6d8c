namespace Blocks;

/// <summary>Simulated pose graphs in the plane.</summary>
internal static class Streets
{
    // A move is measured to within these, in metres and radians.
    private const double ShiftNoise = 0.03, TurnNoise = 0.01;

    // A block of houses is this many steps long.
    private const int Block = 5;

    /// <summary>A drive through a square town, with a closure wherever it meets its own track.</summary>
    public static Graph Drive(Random random, int poses, int blocks)
    {
        List<PlanePose> track = [default];
        List<Edge> odometry = [], closures = [];
        Dictionary<(int, int), int> visits = [];
        for (int k = 1; k < poses; k++)
        {
            PlanePose next, corner;
            do
            {
                double turn = k % Block == 0 ? random.Next(-1, 2) * Math.PI / 2 : 0;
                next = track[^1].Then(1, 0, turn);
                corner = next.Then(Block, 0, 0);
            }
            while (k % Block == 0 && Math.Max(Math.Abs(corner.X), Math.Abs(corner.Y)) > (blocks * Block / 2) + 0.5);

            track.Add(next);
            odometry.Add(Measure(random, track, k - 1, k));
            (int, int) place = ((int)Math.Round(next.X), (int)Math.Round(next.Y));
            if (visits.TryGetValue(place, out int earlier))
            {
                closures.Add(Measure(random, track, earlier, k));
            }

            visits[place] = k;
        }

        return new([.. odometry], [.. closures]);
    }

    /// <summary>Adds closures between random poses, until they are a share of all. They come last.</summary>
    public static Graph WithFalseClosures(this Graph graph, Random random, double share)
    {
        const int LeastApart = 10;
        List<Edge> closures = [.. graph.Closures];
        while (closures.Count < Math.Round(graph.Closures.Length / (1 - share)))
        {
            (int from, int to) = (random.Next(graph.Poses), random.Next(graph.Poses));
            double[] factors = graph.Closures[random.Next(graph.Closures.Length)].Data[3..];
            if (Math.Abs(from - to) >= LeastApart)
            {
                double turn = Math.Tau * (random.NextDouble() - 0.5);
                closures.Add(new(from, to, [random.Normal(), random.Normal(), turn, .. factors]));
            }
        }

        return graph with { Closures = [.. closures] };
    }

    /// <summary>The move between two poses of a track, with noise.</summary>
    public static Edge Measure(Random random, IReadOnlyList<PlanePose> track, int from, int to)
    {
        (PlanePose a, PlanePose b) = (track[from], track[to]);
        PlanePose move = new PlanePose(0, 0, -a.Angle).Then(b.X - a.X, b.Y - a.Y, b.Angle + random.Normal(TurnNoise));
        (double dx, double dy) = (move.X + random.Normal(ShiftNoise), move.Y + random.Normal(ShiftNoise));
        return new(from, to, [dx, dy, move.Angle, 1 / ShiftNoise, 2 / TurnNoise]);
    }
}
