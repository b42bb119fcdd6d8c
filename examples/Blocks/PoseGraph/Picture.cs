using static System.FormattableString;

namespace Blocks;

/// <summary>Draws a pose graph from above as SVG, before and after. The second has no ignored closures.</summary>
internal static class Picture
{
    private const int Side = 440, Margin = 30;

    public static void Write(string path, Graph graph, double[] before, double[] after, int[] ignored) =>
        File.WriteAllText(path, $"""
            <svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 {2 * Side} {Side}" font-family="sans-serif">
            <rect width="100%" height="100%" fill="white"/>
            {Panel(0, "Odometry, with every closure", graph, before, [])}
            {Panel(Side, "The answer, with the closures that it keeps", graph, after, [.. ignored])}
            </svg>

            """);

    private static string Panel(int left, string title, Graph graph, double[] x, HashSet<int> ignored)
    {
        double[][] poses = [.. x.Chunk(x.Length / graph.Poses)];
        (double west, double north) = (poses.Min(pose => pose[0]), poses.Max(pose => pose[1]));
        double reach = poses.Max(pose => Math.Max(pose[0] - west, north - pose[1]));
        double scale = reach > 0 ? (Side - (2 * Margin)) / reach : 0;
        string closures = string.Concat(graph.Closures.Where((_, k) => !ignored.Contains(k))
            .Select(edge => $"M{At(poses[edge.From])}L{At(poses[edge.To])}"));
        return $"""
            <g transform="translate({left + Margin} {Margin})" fill="none"><text y="-12" fill="black">{title}</text>
            <path stroke="#d55e00" stroke-width="0.4" opacity="0.5" d="{closures}"/>
            <polyline stroke="#0072b2" points="{string.Join(' ', poses.Select(At))}"/></g>
            """;

        string At(double[] pose) => Invariant($"{scale * (pose[0] - west):0.#},{scale * (north - pose[1]):0.#}");
    }
}
