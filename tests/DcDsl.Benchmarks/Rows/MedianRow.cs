namespace DcDsl.Benchmarks;

/// <summary>Median regression on many rows, with heavy-tailed noise whose size grows with the first column.</summary>
internal static class MedianRow
{
    public static void Run(Session session, int rows, int columns, double correlation)
    {
        (string description, Matrix features, double[] clean, _) =
            PathData.Correlated(session, Response.Normal, rows, columns, correlation);
        Random random = new(2);
        double[] targets = [.. clean.Select((y, i) => y
            + (MathNet.Numerics.Distributions.StudentT.Sample(random, 0, 0.3, 2) * (1 + Math.Abs(features[i, 0]))))];
        session.Share("targets", targets);
        double[] Fit(SolveOptions options)
        {
            RegressionFit fit = new Regression(features, targets).Fit(new L1(), options);
            return [.. fit.Coefficients, fit.Intercept];
        }

        double Objective(double[] x)
        {
            double[] predictions = new double[targets.Length];
            features.Apply(x.AsSpan(..^1), predictions);
            return predictions.Zip(targets, (prediction, y) => Math.Abs(prediction + x[^1] - y)).Sum();
        }

        Contender fit = Contender.Ours(options => Sample.Time(() => Fit(options)));
        Race race = new(session, Goal.Excess(1e-8, Objective(Fit(new() { Tolerance = 1e-11 })), Objective));
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry theirs = race.Enter(Peer.R(session, "quantreg `pfn`", "quantreg.R").Tuned());
        race.Run();
        session.Report.Compare($"Median regression, {description}", ours, theirs, target: 5, defaults);
    }
}
