using DcDsl;

namespace Blocks;

/// <summary>globalfit [FILE.csv]. Its columns are conc, rate and state, as in R's Puromycin.</summary>
internal static class GlobalFitExample
{
    public static bool Run(string[] arguments)
    {
        Reading[] rows = arguments switch
        {
            [] => Simulate(new Random(1)),
            [var path] => Read(path),
            _ => throw new InvalidDataException("Usage: Blocks globalfit [FILE.csv]"),
        };

        List<string> states = [.. rows.Select(row => row.State).Distinct()];
        var problem = new Kinetics(
            peakCount: states.Count,
            midpointCount: 1,
            peak: [.. rows.Select(row => states.IndexOf(row.State))],
            midpoint: new int[rows.Length],
            concentration: [.. rows.Select(row => row.Concentration)],
            rate: [.. rows.Select(row => row.Rate)]);
        double[] x = new double[problem.Unknowns];
        problem.Blocks<Peak>(x).Fill(new(rows.Max(row => row.Rate)));
        problem.Blocks<Midpoint>(x)[0] = new(rows.Average(row => row.Concentration));

        SolveResult result = problem.Solve(x);
        double[] errors = problem.StandardErrors(x);
        string[] names = [.. rows.CountBy(row => row.State).Select(n => $"peak of {n.Key} ({n.Value})"), "midpoint"];
        Console.WriteLine($"{rows.Length} readings, {result.Status}");
        for (int j = 0; j < x.Length; j++)
        {
            Console.WriteLine($"  {names[j]}: {x[j]:G6} ± {errors[j]:G3}");
        }

        return result.Status == SolveStatus.Converged;
    }

    private static Reading[] Read(string path)
    {
        var table = Csv.Read(path);
        return
        [
            .. table.Rows.Select(
                row => new Reading(table.Text(row, "state"), table.Real(row, "conc"), table.Real(row, "rate"))),
        ];
    }

    private static Reading[] Simulate(Random random) =>
    [
        .. from peak in (int[])[120, 160, 200]
           from step in Enumerable.Range(0, 12)
           let concentration = 0.01 * Math.Pow(1.6, step)
           select new Reading($"{peak}", concentration, (peak / (1 + (0.06 / concentration))) + random.Normal(4)),
    ];

    private sealed record Reading(string State, double Concentration, double Rate);
}
