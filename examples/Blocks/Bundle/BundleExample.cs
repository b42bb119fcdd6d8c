using DcDsl;

namespace Blocks;

/// <summary>bundle [FILE.txt [--robust]]. With no file it simulates a scene.</summary>
internal static class BundleExample
{
    public static bool Run(string[] arguments)
    {
        (Problem problem, double[] x) = arguments switch
        {
            [] => Scene.Simulate(new Random(1), cameraCount: 12, pointCount: 2000).Create(new Squared()),
            [var path] => Bal.Read(path).Create(new Squared()),
            [var path, "--robust"] => Bal.Read(path).Create(new Huber(delta: 1)),
            _ => throw new InvalidDataException("Usage: Blocks bundle [FILE.txt [--robust]]"),
        };

        double before = problem.Objective(x);
        SolveResult result = problem.Solve(x);
        Console.WriteLine(
            $"{problem.Terms[0].Rows} sightings: {before:G8} -> {result.Objective:G8}, {result.Status} after " +
            $"{result.Iterations} iterations");
        return result.Status == SolveStatus.Converged;
    }
}
