namespace DcDsl.Benchmarks;

/// <summary>What users write themselves, against what is built in and against a plain loop.</summary>
internal static class LanguageRows
{
    private const double Level = 0.95;

    public static void Formula(Session session)
    {
        Trial trial = new(0);
        Problem ours = new WrittenIntensity(trial.Matrix, trial.Measurements);
        Problem theirs = new BuiltInIntensity(trial.Matrix, trial.Measurements);
        PerEvaluation(session, "`ax * ax - b` as a formula", "`[IntensityMap]`", trial, ours, theirs);
    }

    public static void Penalty(Session session)
    {
        Trial trial = new(0);
        Problem theirs = new PhaseRetrieval<Mcp>(trial.Matrix, trial.Measurements, new Mcp(1, 2000));
        Problem clamps = new PhaseRetrieval<ClampedMcp>(trial.Matrix, trial.Measurements, new ClampedMcp(1, 2000));
        Problem cases = new PhaseRetrieval<WrittenMcp>(trial.Matrix, trial.Measurements, new WrittenMcp(1, 2000));
        PerEvaluation(session, "A user's MCP, written with clamps", "the built-in `Mcp`", trial, clamps, theirs);
        PerEvaluation(session, "A user's MCP, written by cases", "the built-in `Mcp`", trial, cases, theirs);
    }

    public static void Exponential(Session session)
    {
        const double Smoothing = 0.1;
        int repeats = session.Size(200, 1);
        (double[] t, double[] y) = Decay.Draw();
        Decay problem = new(t, y);
        double[] p = [2.5, 0.6], result = new double[3];
        void Generated() => result[2] = problem.Gradient(p, Smoothing, result.AsSpan(0, 2));
        void Scalar() => result[2] = Decay.ScalarGradient(p, t, y, Smoothing, result);

        Scalar();
        Race race = new(session, Goal.Near(1e-12, [.. result]));
        Entry ours = race.Enter(Contender.Ours(_ => Sample.Repeat(repeats, result, Generated)));
        Entry theirs = race.Enter(new Contender("its scalar loop", _ => Sample.Repeat(repeats, result, Scalar)));
        race.Run();
        session.Report.Compare($"Gradient of a formula with `Exp`, {t.Length:N0} rows", ours, theirs, target: 2);
    }

    /// <summary>
    /// The published method spends its time in the row kernel. Both sides must agree on its early steps.
    /// </summary>
    private static void PerEvaluation(
        Session session, string work, string against, Trial trial, Problem ours, Problem theirs)
    {
        double[] Solve(Problem problem, int iterations, out long evaluations)
        {
            double[] x = [.. trial.Start];
            evaluations = problem.Solve(x, new() { MaxIterations = iterations }).Evaluations;
            return x;
        }

        Contender Side(string name, Problem problem) => new(name, tolerance =>
        {
            long evaluations = 0;
            double seconds = Sample.Time(() => Solve(problem, session.Size(1000, 10), out evaluations)).Seconds;
            return new(seconds / evaluations, Solve(problem, 5, out _));
        });

        ours.Schedule = theirs.Schedule = new PowerSchedule();
        Race race = new(session, Goal.Near(1e-9, Solve(theirs, 5, out _)));
        Entry written = race.Enter(Side(work, ours)), builtIn = race.Enter(Side(against, theirs));
        race.Run();
        session.Report.Compare($"{work}, per evaluation", written, builtIn, Level);
    }
}
