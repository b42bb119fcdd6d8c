namespace DcDsl.Benchmarks;

/// <summary>‖x − y‖₁ + 10‖Dx‖₁ on the well log.</summary>
internal static class TrendRow
{
    private const double Lambda = 10;

    // Of the linear program.
    private const double Optimum = 10921630.37;

    public static void Run(Session session)
    {
        double[] series = [.. File.ReadLines(Locations.Shared("data/well_log.txt")).Select(Format.Parse)];
        session.Share("series", series);
        Contender fit = Contender.Ours(options => Sample.Time(() =>
            new TrendFilter(series, order: 1).Fit(new L1(), new L1(Lambda), options).Trend));

        Race race = new(session, Goal.Excess(1e-6, Optimum, x =>
            x.Zip(series, (a, b) => Math.Abs(a - b)).Sum()
            + (Lambda * x.Zip(x.Skip(1), (a, b) => Math.Abs(a - b)).Sum())));
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry theirs = race.Enter(
        [
            .. from form in new[] { "primal", "dual" }
               from method in new[] { "highs-ds", "highs-ipm" }
               select Peer.Python(session, $"SciPy `{method}`, {form} form", "trend.py", form, method, $"{Lambda}"),
        ]);
        race.Run();
        session.Report.Compare("Well-log L1 trend", ours, theirs, target: 10, defaults);
    }
}
