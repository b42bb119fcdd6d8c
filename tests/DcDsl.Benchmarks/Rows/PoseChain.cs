using Blocks;

namespace DcDsl.Benchmarks;

/// <summary>A pose graph of any length whose closures all reach only a few poses back.</summary>
internal static class PoseChain
{
    private const int Spacing = 3, Farthest = 10;

    public static Graph Simulate(int poses)
    {
        Random random = new(1);
        List<PlanePose> track = [default];
        while (track.Count < poses)
        {
            track.Add(track[^1].Then(1, 0, random.NextDouble() - 0.5));
        }

        return new(
            [.. Enumerable.Range(1, poses - 1).Select(k => Streets.Measure(random, track, k - 1, k))],
            [
                .. Enumerable.Range(Farthest, poses - Farthest).Where(k => k % Spacing == 0)
                    .Select(k => Streets.Measure(random, track, k - random.Next(2, Farthest + 1), k)),
            ]);
    }
}
