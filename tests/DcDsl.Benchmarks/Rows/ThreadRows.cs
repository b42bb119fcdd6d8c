namespace DcDsl.Benchmarks;

/// <summary>Two threads against one, with default options. Every run must give the same bits.</summary>
internal static class ThreadRows
{
    public static void Search(Session session)
    {
        const int Columns = 10;
        int rows = session.Size(1000, 100);
        (double[] values, double[] targets, _) = TrimmedRow.Draw(rows, Columns);
        Regression model = new(DenseMatrix.FromColumnMajor(rows, Columns, values), targets);
        Run(session, $"`Search`, trimmed regression, {rows}×{Columns}", target: 1.6, options =>
            model.Fit(new TrimmedL1(k: rows / 4), options).Coefficients);
    }

    public static void CrossValidation(Session session, int rows, int columns)
    {
        (rows, columns) = (session.Size(rows, 40), session.Size(columns, 20));
        Random random = new(1);
        DenseMatrix features = new(rows, columns, random.Normals(rows * columns));
        Regression model = new(features, random.Targets(features, rows / 20, out _));
        double[] lambdas = model.Lambdas(new Squared(), session.Size(50, 3));
        Run(session, $"5-fold cross-validation, lasso, {rows}×{columns}", target: 1.7, options =>
            model.CrossValidate(new Squared(), lambda => new L1(lambda), lambdas, folds: 5, options).MeanLoss);
    }

    public static void Image(Session session)
    {
        int side = session.Size(1024, 32);
        double[] image = Simulated.Image(side);
        Run(session, $"total variation, {side}×{side}", target: 1.6, options =>
            ImageRow.Denoise(image, side, options));
    }

    private static void Run(Session session, string work, double target, Func<SolveOptions, double[]> solve)
    {
        Contender On(string name, int threads) => new(name, _ => Sample.Time(() => solve(new() { Threads = threads })));

        double[]? first = null;
        Race race = new(session, new(0, answer =>
            answer.AsSpan().SequenceEqual(first ??= answer) ? (0, "same bits") : (1, "other bits")));
        Entry one = race.Enter(On("one thread", 1)), two = race.Enter(On("two threads", 2));
        race.Run();
        session.Report.Compare($"Two threads: {work}", two, one, target, asAccurate: one.Repeats && two.Repeats);
    }
}
