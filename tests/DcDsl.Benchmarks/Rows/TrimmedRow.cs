using MathNet.Numerics.Distributions;

namespace DcDsl.Benchmarks;

/// <summary>
/// Regression with a fifth of the rows bad. Both sides trim a quarter, and are scored against the truth.
/// </summary>
internal static class TrimmedRow
{
    private const int Columns = 20;
    private const double Kept = 0.75;

    public static void Run(Session session)
    {
        int rows = session.Size(100_000, 400);
        (double[] values, double[] targets, double[] truth) = Draw(rows, Columns);
        session.Share("features", values);
        session.Share("targets", targets);
        TrimmedL1 loss = new(k: (int)((1 - Kept) * rows));
        Contender Ours(bool refits) => Contender.Ours(options => Sample.Time(() =>
        {
            Regression model = new(DenseMatrix.FromColumnMajor(rows, Columns, values), targets);
            RegressionFit fit = model.Fit(loss, options);
            fit = refits ? model.Refit(fit) : fit;
            return [.. fit.Coefficients, fit.Intercept];
        }));

        Goal Within(double limit) => new(limit, answer =>
        {
            double error = TensorPrimitives.Distance<double>(answer, [.. truth, 0]);
            return (error, $"coefficient error {error:0.0000}");
        });

        // The peer has no tolerance to choose, so its error is the goal.
        Contender peer = Peer.R(session, "robustbase `ltsReg`", "robustbase.R", $"{Kept}");
        Entry scout = new Race(session, Within(double.PositiveInfinity)).Enter(peer);
        Race race = new(session, Within(scout.Skipped is null ? scout.Error : double.PositiveInfinity));
        Entry alone = race.Enter(Ours(refits: false)), theirs = race.Enter(peer);
        Entry refitted = race.Enter(Ours(refits: true).Tuned()), defaults = race.Enter(Ours(refits: true));
        race.Run();
        string work = $"Trimmed regression, {rows:N0}×{Columns}";
        session.Report.Compare(work, alone, theirs, target: 5);
        session.Report.Compare(work + ", then `Refit`", refitted, theirs, target: 5, defaults);
    }

    /// <summary>
    /// Column-major features. Every fifth target is shifted, and half of those rows have leverage too.
    /// </summary>
    public static (double[] Values, double[] Targets, double[] Truth) Draw(int rows, int columns)
    {
        Random random = new(1);
        double[] values = random.Normals(rows * columns);
        double[] targets =
            random.Targets(DenseMatrix.FromColumnMajor(rows, columns, values), columns, out double[] truth);
        for (int i = 0; i < rows; i += 5)
        {
            targets[i] += Normal.Sample(random, 50, 10);
            values[i] += i % 10 == 0 ? 10 : 0;
        }

        return (values, targets, truth);
    }
}
