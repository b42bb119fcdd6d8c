namespace DcDsl.Benchmarks;

/// <summary>The MM-estimate of a regression with a fifth of the rows bad, with both sides at their defaults.</summary>
internal static class MmRow
{
    private const int Columns = 20;

    public static void Run(Session session)
    {
        int rows = session.Size(100_000, 400);
        (double[] values, double[] targets, _) = TrimmedRow.Draw(rows, Columns);
        session.Share("features", values);
        session.Share("targets", targets);
        double[] Fit(SolveOptions options)
        {
            Regression model = new(DenseMatrix.FromColumnMajor(rows, Columns, values), targets);
            RegressionFit fit = model.FitRobustly(options);
            return [.. fit.Coefficients, fit.Intercept, fit.ResidualScale];
        }

        // The peer is independent of this, so its own error shows whether the two find the same estimate.
        double[] exact = Fit(new() { Tolerance = 1e-14 });
        Race race = new(session, new(1e-5, answer =>
        {
            double error = answer.Zip(exact, (a, b) => Math.Abs(a - b)).Max();
            return (error, $"scale {answer[^1]:0.000000}, within {Format.Error(error)}");
        }));
        Entry ours = race.Enter(Contender.Ours(options => Sample.Time(() => Fit(options))));
        Entry theirs = race.Enter(Peer.R(session, "robustbase `lmrob`", "lmrob.R"));
        race.Run();
        session.Report.Compare($"MM-estimate, {rows:N0}×{Columns}", ours, theirs, target: 5);
    }
}
