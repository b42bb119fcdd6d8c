namespace DcDsl.Benchmarks;

/// <summary>Every row by name, in the order of the report.</summary>
internal static class Catalogue
{
    private static readonly (string Name, Action<Session> Run)[] Rows =
    [
        ("phase-literal", PhaseRows.AgainstLiteralC),
        ("phase-tuned", PhaseRows.AgainstTunedC),
        ("phase-methods", PhaseRows.AgainstOtherMethods),
        ("dense-small", session => DenseRows.Run(session, 200, 50, target: 1)),
        ("dense-large", session => DenseRows.Run(session, session.Size(8000, 80), 1000, target: 0.9)),
        ("roofline", RooflineRows.Run),
        ("lasso-sparse", session => PathRows.Independent(session).Single(0.1)),
        ("lasso-dense", session => PathRows.Independent(session).Single(0.01)),
        ("lasso-path", session => PathRows.Independent(session).Path(target: 2, count: 100)),
        ("path-tall-1", session => PathRows.Correlated(session, Response.Normal, 100_000, 100, 0.8).Path(target: 3)),
        ("path-tall-2", session => PathRows.Correlated(session, Response.Normal, 20_000, 400, 0.5).Path(target: 3)),
        ("path-wide-1", session => PathRows.Correlated(session, Response.Normal, 500, 5000, 0.95).Path(target: 2)),
        ("path-wide-2", session => PathRows.Correlated(session, Response.Normal, 200, 20_000, 0.6).Path(target: 2)),
        ("path-net", session => PathRows.Correlated(session, Response.Normal, 1000, 2000, 0.9, 0.5).Path(target: 2)),
        ("path-logistic-1", session => PathRows.Correlated(session, Response.Labels, 5000, 500, 0.8).Path(target: 2)),
        ("path-logistic-2", session => PathRows.Correlated(session, Response.Labels, 1000, 3000, 0.5).Path(target: 2)),
        ("path-poisson", session => PathRows.Correlated(session, Response.Counts, 5000, 500, 0.8).Path(target: 2)),
        ("path-defaults-1", session => PathRows.Correlated(session, Response.Labels, 5000, 500, 0.8).Defaults(2)),
        ("path-defaults-2", session => PathRows.Correlated(session, Response.Normal, 500, 5000, 0.95).Defaults(2)),
        ("path-defaults-3", session => new PathRows(session, PathData.Reviews(session, stride: 1)).Defaults(1)),
        ("path-sparse-reviews-half", session => Path(session, PathData.Reviews(session, stride: 2), target: 3)),
        ("path-sparse-reviews-all", session => Path(session, PathData.Reviews(session, stride: 1), target: 3)),
        ("path-sparse-league", session => Path(session, PathData.League(session, 70_000, teams: 30), target: 3)),
        ("path-sparse-blur", session => Path(session, PathData.Blur(session, 3000, deviation: 5), target: 3)),
        ("path-sparse-words", session => Path(session, PathData.Sparse(session, Response.Labels, 20_000, 50_000, 50))),
        ("path-sparse-tall", session => Path(session, PathData.Ones(session, Response.Labels, 30_000, 150, 12, 0.7))),
        ("path-sparse-even", session => Path(session, PathData.Ones(session, Response.Normal, 5000, 10_000, 20, 0))),
        ("path-sparse-counts", session => Path(session, PathData.Ones(session, Response.Counts, 20_000, 2000, 10, 1))),
        ("median-1", session => MedianRow.Run(session, 200_000, 30, correlation: 0.5)),
        ("median-2", session => MedianRow.Run(session, 50_000, 60, correlation: 0.9)),
        ("steps-1", session => StepTrendRow.Run(session, lambda: 10)),
        ("steps-2", session => StepTrendRow.Run(session, lambda: 1)),
        ("batch-spots", BatchRows.Spots),
        ("batch-peaks", BatchRows.Peaks),
        ("batch-kinked", BatchRows.Kinked),
        ("batch-threads", BatchRows.Threads),
        ("batch-scale", BatchRows.Scale),
        ("batch-pass", BatchRows.Pass),
        ("curve-diffusion", CurveRows.Diffusion),
        ("curve-peaks", CurveRows.Peaks),
        ("trimmed", TrimmedRow.Run),
        ("mm-estimate", MmRow.Run),
        ("well-log", TrendRow.Run),
        ("total-variation", ImageRow.Run),
        ("nist", NistRows.Run),
        ("nist-bounded", NistRows.Bounded),
        ("homography", HomographyRow.Run),
        ("nonnegative-centred", session => NonnegativeRow.Run(session, isPositive: false)),
        ("nonnegative-positive", session => NonnegativeRow.Run(session, isPositive: true)),
        ("controller", ControllerRow.Run),
        ("fourier-128", session => FourierRows.Transform(session, 128)),
        ("fourier-512", session => FourierRows.Transform(session, session.Size(512, 12))),
        ("fourier-diffraction", FourierRows.CodedDiffraction),
        ("fourier-ptychography", FourierRows.Ptychography),
        ("recovery-targets", RecoveryRows.Targets),
        ("recovery-chart", RecoveryRows.AgainstFlow),
        ("blocks-speed", BlockRows.Speed),
        ("blocks-false-csail", session => BlockRows.FalseClosures(session, "CSAIL")),
        ("blocks-false-intel", session => BlockRows.FalseClosures(session, "intel")),
        ("threads-search", ThreadRows.Search),
        ("threads-folds-1", session => ThreadRows.CrossValidation(session, 500, 1000)),
        ("threads-folds-2", session => ThreadRows.CrossValidation(session, 1000, 4000)),
        ("threads-image", ThreadRows.Image),
        ("cluster", ClusterRows.Run),
        ("language-formula", LanguageRows.Formula),
        ("language-exp", LanguageRows.Exponential),
        ("language-penalty", LanguageRows.Penalty),
        ("first-jit", FirstSolveRows.Jit),
        ("first-aot", FirstSolveRows.Native),
        ("thresholds", ThresholdRows.Run),
        ("scale-regression", session => Scaling.Run(session, "regression")),
        ("scale-trend", session => Scaling.Run(session, "trend")),
        ("scale-chain", session => Scaling.Run(session, "chain")),
        ("scale-image", session => Scaling.Run(session, "image")),
        ("scale-diffraction", DiffractionScaling.Run),
    ];

    public static string Names => string.Join(", ", Rows.Select(row => row.Name));

    /// <summary>Runs the chosen rows and returns the exit code. A missed target is a result, not a failure.</summary>
    public static int Run(Session session, string[] prefixes)
    {
        if (prefixes.FirstOrDefault(prefix => !Rows.Any(row => Matches(row.Name, prefix))) is { } unknown)
        {
            Console.Error.WriteLine($"No row begins with '{unknown}'. The rows are {Names}.");
            return 2;
        }

        int failures = 0;
        foreach ((string name, Action<Session> run) in session.IsSmoke ? [.. Rows, ("kernels", StartKernels)] : Rows)
        {
            if (prefixes is [] || prefixes.Any(prefix => Matches(name, prefix)))
            {
                failures += TryRun(session, name, run) ? 0 : 1;
            }
        }

        session.Report.End();
        return failures == 0 ? 0 : 1;
    }

    private static void Path(Session session, PathData data, double target = 2) =>
        new PathRows(session, data).Path(target);

    private static bool Matches(string name, string prefix) => name.StartsWith(prefix, StringComparison.Ordinal);

    private static bool TryRun(Session session, string name, Action<Session> run)
    {
        try
        {
            run(session);
            return true;
        }
        catch (AbsentException absent)
        {
            session.Report.Note($"`{name}` is skipped: {absent.Message}.");
            return true;
        }
        catch (Exception failure)
        {
            session.Report.Note($"`{name}` failed: {failure.Message}");
            Console.Error.WriteLine(failure);
            return false;
        }
        finally
        {
            session.StopPeers();
        }
    }

    private static void StartKernels(Session session)
    {
        ProductKernels products = new() { Shape = ProductKernels.Small };
        products.Setup();
        products.Apply();
        products.ApplyTranspose();
        RowKernels rows = new();
        double sum = rows.L1() + rows.Capped() + rows.Trimmed() + rows.Mcp() + rows.Exponential() + rows.Grid();
        session.Report.Note(double.IsFinite(sum) ? "The kernels start." : throw new ArithmeticException("Not finite."));
    }
}
