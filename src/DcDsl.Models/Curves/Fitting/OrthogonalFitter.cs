namespace DcDsl.Curves;

/// <summary>
/// Orthogonal distance regression, which minimises Σ(δ/σx)² + ((f(x + δ) − y)/σy)². Each row's δ is found by itself.
/// With the curve made straight there, the rest is a weighted fit (Britt and Luecke, 1973). So the time is linear in
/// the rows, and the last such fit gives the errors.
/// </summary>
internal sealed class OrthogonalFitter(
    Curve curve, Observations data, double[] sigmaX, SolveOptions? options, CancellationToken cancellation)
{
    private const int MostRounds = 200;
    private const int MostHalvings = 30;

    // The share of the objective that a round may still promise. The rounds converge only linearly, so it is small.
    private const double DefaultTolerance = 1e-12;

    private readonly Tape _tape = curve.Residuals.Model.AlongColumn(0);

    public CurveFit Fit(double[] start, bool isAbsolute)
    {
        CurveFit ordinary = new Fitter(curve, options, cancellation).Fit(data, start);
        Feet feet = new(_tape, data, sigmaX, ordinary.Values, data.Columns[0]);
        if (!double.IsFinite(feet.Objective))
        {
            return new(curve, data, feet.Parameters, new() { Status = SolveStatus.NotFinite, Objective = double.NaN });
        }

        (SolveStatus? status, int iterations) = (null, ordinary.Result.Iterations);
        for (int round = 0; round < MostRounds && status is null; round++)
        {
            CurveProblem weighted = new(curve, feet.Straightened(isAbsolute: true), curve.Loss);
            (double[] x, SolveResult step) = Answer.Of(weighted, feet.Parameters, options, cancellation);
            bool isDone = step.Status == SolveStatus.Cancelled
                || feet.Objective - step.Objective <= (options?.Tolerance ?? DefaultTolerance) * feet.Objective;
            Feet? next = Backtrack(feet, x, isDone ? 1 : MostHalvings);
            status = isDone ? step.Status : next is null ? SolveStatus.Stalled : null;
            (feet, iterations) = (next ?? feet, iterations + step.Iterations);
        }

        SolveResult result = ordinary.Result with
        {
            Status = status ?? SolveStatus.IterationLimit,
            Objective = feet.Objective,
            OptimalityGap = null,
            Iterations = iterations,
        };
        return new(curve, feet.Straightened(isAbsolute), feet.Parameters, result) { Refit = Refit };
    }

    /// <summary>Fits all parameters but one, and gives the objective.</summary>
    private double Refit(double[] x, int held, CancellationToken token)
    {
        Curve rest = curve.WithFixed(curve.Parameters[held], x[held]);
        CurveFit fit = new OrthogonalFitter(rest, data, sigmaX, null, token).Fit(x, isAbsolute: true);
        fit.Values.CopyTo(x, 0);
        return fit.Result.Objective;
    }

    /// <summary>The first point on the way to x, halving the way each time, whose feet are nearer.</summary>
    private Feet? Backtrack(Feet from, double[] x, int trials) => Enumerable.Range(0, trials)
        .Select(k => from.Parameters.Zip(x, (here, there) => double.Lerp(here, there, Math.Pow(2, -k))).ToArray())
        .Select(parameters => new Feet(_tape, data, sigmaX, parameters, from.Places))
        .FirstOrDefault(trial => trial.Objective < from.Objective);
}
