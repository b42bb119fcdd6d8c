using System.Diagnostics;
using DcDsl.Differential.Judging;
using DcDsl.Differential.Solving;

namespace DcDsl.Differential.Planted;

/// <summary>Whether the answer to a planted problem is right.</summary>
/// <param name="Seed">The seed of its sequence.</param>
/// <param name="Plant">The problem.</param>
/// <param name="Attempt">The solve.</param>
/// <param name="ColdIterations">If that was a warm start, what a solve from zeros takes.</param>
internal sealed record PlantedVerdict(int Seed, Plant Plant, Attempt Attempt, int? ColdIterations = null)
{
    /// <summary>A warm start may take this many times the iterations of a cold one, and so many more.</summary>
    private const int TimesCold = 2, SpareIterations = 10;

    /// <summary>The rounding of the planted optimum, as a share of its parts.</summary>
    private const double Rounding = 1e-13;

    /// <summary>Data are near 1, and this stands for the size of an objective whose parts are all 0.</summary>
    private const double LeastScale = 1e-2;

    private double Error => Plant.Excess(Attempt.Point) / Scale;

    private double Scale => Math.Max(Plant.Scale, LeastScale);

    private double Violation => Feasibility.Violation(Plant.Region, Attempt.Point);

    public Findings Findings
    {
        get
        {
            SolveResult result = Attempt.Result;
            bool converged = result.Status == SolveStatus.Converged, met = Violation < Verdict.MostViolation;
            bool inside = Feasibility.IsWithinBounds(Plant.Region, Attempt.Point);
            bool isFalse = converged ? !(met && Error <= Verdict.Accuracy) : result.Status == SolveStatus.Infeasible;
            return Verdict.When(isFalse, Findings.FalselyConverged)
                | Verdict.When(!converged, Plant.IsWellPosed ? Findings.NotConverged : Findings.Hidden)
                | Verdict.When(!inside, Findings.OutOfBounds)
                | Verdict.When(converged && !met, Findings.Violated)
                | Verdict.When(Error > (result.OptimalityGap / Scale) + Rounding, Findings.FalseGap)
                | Verdict.When(result.Iterations > (TimesCold * ColdIterations) + SpareIterations, Findings.SlowWarm);
        }
    }

    /// <summary>Solves the problems of a seed, each after the first by SetData and from the last answer.</summary>
    public static IEnumerable<PlantedVerdict> Of(
        int seed, Plant[] plants, Action<SolveProgress>? observer, CancellationToken cancellation)
    {
        var stated = Stated.Of(plants[0]);
        Attempt last = Solve(stated, new double[plants[0].Answer.Length]);
        yield return new(seed, plants[0], last);
        foreach (Plant plant in plants[1..])
        {
            stated.SetData!(plant);
            last = Solve(stated, [.. last.Point]);
            Attempt cold = Solve(Stated.Of(plant), new double[last.Point.Length]);
            yield return new(seed, plant, last, cold.Result.Iterations);
        }

        Attempt Solve(Stated problem, double[] x)
        {
            long began = Stopwatch.GetTimestamp();
            SolveResult result = problem.Problem.Solve(x, new SolveOptions { Observer = observer }, cancellation);
            return new(result, x, Stopwatch.GetElapsedTime(began).TotalSeconds);
        }
    }

    public override string ToString() =>
        $"{Seed} [{Findings}] {Plant.Description}: {Attempt.Result.Status}, {Attempt.Result.Iterations} iterations"
        + $"{(ColdIterations is null ? "" : $" ({ColdIterations} from zeros)")}, error {Error:0.0e0}, "
        + $"gap {Attempt.Result.OptimalityGap / Scale:0.0e0}, violation {Violation:0.0e0}, {Attempt.Seconds:F3} s";
}
