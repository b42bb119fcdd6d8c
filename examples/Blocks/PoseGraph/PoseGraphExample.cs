using DcDsl;

namespace Blocks;

/// <summary>
/// posegraph [FILE.g2o [--robust]] [--svg PICTURE]. With no file it simulates a drive on which half of the closures are
/// false.
/// </summary>
internal static class PoseGraphExample
{
    // Three standard normal errors have a greater length once in a hundred times, and six errors the second.
    private const double PlaneCap = 3.37, SpaceCap = 4.1;

    public static bool Run(string[] arguments)
    {
        Random random = new(1);
        string? picture = arguments is [.., "--svg", var name] ? name : null;
        (Graph graph, bool isRobust) = (picture is null ? arguments : arguments[..^2]) switch
        {
            [] => (Streets.Drive(random, poses: 1000, blocks: 6).WithFalseClosures(random, 0.5), true),
            [var path] => (G2o.Read(path), false),
            [var path, "--robust"] => (G2o.Read(path), true),
            _ => throw new InvalidDataException("Usage: Blocks posegraph [FILE.g2o [--robust]] [--svg PICTURE]"),
        };

        (Problem problem, double[] x) = isRobust
            ? graph.Create(new CappedSquared(graph.IsPlane ? PlaneCap : SpaceCap))
            : graph.Create(new Squared());
        (double[] start, double before) = ([.. x], problem.Objective(x));
        SolveResult result = isRobust ? problem.Search(x) : problem.Solve(x);
        int[] ignored = problem.Terms[1].IgnoredRows(x);
        if (picture is not null)
        {
            Picture.Write(picture, graph, start, x, ignored);
        }

        Console.WriteLine(
            $"{graph.Poses} poses: {before:G8} -> {result.Objective:G8}, {result.Status} after {result.Iterations} " +
            $"iterations, {ignored.Length} of {graph.Closures.Length} closures ignored");
        return result.Status == SolveStatus.Converged;
    }
}
