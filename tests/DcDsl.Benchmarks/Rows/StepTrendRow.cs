namespace DcDsl.Benchmarks;

/// <summary>‖x − y‖²/2 + λ‖Dx‖₁ on noisy steps, against direct methods that are made for this one problem.</summary>
internal static class StepTrendRow
{
    public static void Run(Session session, double lambda)
    {
        Random random = new(1);
        double[] series = random.Normals(session.Size(1_000_000, 1000));
        double level = 0;
        for (int i = 0; i < series.Length; i++)
        {
            series[i] += level = random.Next(200) == 0 ? 6 * random.NextDouble() : level;
        }

        session.Share("series", series);
        double Objective(double[] x) =>
            (Math.Pow(TensorPrimitives.Distance<double>(x, series), 2) / 2)
            + (lambda * x.Zip(x.Skip(1), (a, b) => Math.Abs(a - b)).Sum());

        TrendProblem<Squared, L1> problem = new(series, 1, new Squared(), new L1(lambda));
        Contender solve = Contender.Ours(options =>
        {
            double[] x = [.. series];
            return Sample.Time(() => problem.Solve(x, options).Status == SolveStatus.Converged ? x : series);
        });
        Contender fit = Contender.Ours(options => Sample.Time(() =>
            new TrendFilter(series, order: 1).Fit(new Squared(), new L1(lambda), options).Trend));
        Contender Direct(string name, string method) =>
            Peer.Of(session, name, () => new(Peer.Compile("steps"), [session.Folder, method, $"{lambda}"]));

        Race race = new(session, Goal.Excess(1e-8, LowerBound(series, solve.Run(1e-11).Answer, lambda), Objective));
        Entry solved = race.Enter(solve), fitted = race.Enter(fit);
        Entry theirs =
            race.Enter(Direct("taut string in C++", "string"), Direct("dynamic programming in C++", "knots"));
        race.Run();
        string work = $"Order-1 squared trend, {series.Length:N0} points, λ = {lambda}";
        session.Report.Compare($"{work}: `Solve`", solved, theirs, target: 0.33);
        session.Report.Compare($"{work}: `TrendFilter`, from scratch", fitted, theirs, target: 0.33);
    }

    /// <summary>The dual objective at the running sums of x − y, cut to ±λ.</summary>
    private static double LowerBound(double[] series, double[] x, double lambda)
    {
        double bound = 0, sum = 0, before = 0;
        for (int i = 0; i < series.Length; i++)
        {
            sum += x[i] - series[i];
            double slope = i + 1 < series.Length ? Math.Clamp(sum, -lambda, lambda) : 0, move = slope - before;
            (bound, before) = (bound - (move * (series[i] + (move / 2))), slope);
        }

        return bound;
    }
}
