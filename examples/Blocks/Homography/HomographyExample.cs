using DcDsl;

namespace Blocks;

/// <summary>homography [FILE.csv]. Its columns are x, y, u and v; a row with 1 under check is left out.</summary>
internal static class HomographyExample
{
    public static bool Run(string[] arguments)
    {
        double[][] rows = arguments switch
        {
            [] => Simulate(new Random(1)),
            [var path] => Read(path),
            _ => throw new InvalidDataException("Usage: Blocks homography [FILE.csv]"),
        };

        var problem = new Homography(Column(0), Column(1), Column(2), Column(3));
        double[] h = Homography.Identity;
        SolveResult result = problem.Search(h);
        Console.WriteLine(
            $"{rows.Length} matches, {problem.MatchTerm.IgnoredRows(h).Length} false: {result.Objective:G8}, " +
            $"{result.Status}, h = {string.Join(" ", h.Select(entry => $"{entry:G5}"))}");
        return result.Status == SolveStatus.Converged;

        double[] Column(int k) => [.. rows.Select(row => row[k])];
    }

    private static double[][] Read(string path)
    {
        var table = Csv.Read(path);
        double[][] rows =
        [
            .. table.Rows.Where(row => !table.Has("check") || table.Real(row, "check") == 0)
                .Select(row => "xyuv".Select(name => table.Real(row, $"{name}")).ToArray()),
        ];
        return rows.Length >= 4 ? rows : throw new InvalidDataException($"{path} needs at least 4 matches.");
    }

    /// <summary>Two of three matches are false.</summary>
    private static double[][] Simulate(Random random)
    {
        double[] truth = [0.8, -0.5, 300, 0.6, 0.9, -120, 2e-4, -1e-4];
        return [.. Enumerable.Range(0, 300).Select(Match)];

        double[] Match(int i)
        {
            (double x, double y) = (Pixel(), Pixel());
            (double u, double v) = i % 3 == 0 ? Homography.Apply(truth, x, y) : (Pixel(), Pixel());
            return [x, y, u + random.Normal(0.5), v + random.Normal(0.5)];
        }

        double Pixel() => 1000 * random.NextDouble();
    }
}
