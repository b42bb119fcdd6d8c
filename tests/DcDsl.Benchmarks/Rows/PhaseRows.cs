namespace DcDsl.Benchmarks;

/// <summary>The published 200×50 experiment. Times are means over the trials.</summary>
internal static class PhaseRows
{
    private const double Success = 1e-3;

    // An answer is the fraction of trials solved, then, except from the C program, each trial's error.
    private static readonly Goal Solved = new(1, answer => (1 - answer[0], $"{answer[0]:0.#%} solved"));

    private static readonly Goal Exact = new(1e-6, answer =>
    {
        double[] errors = [.. answer.Skip(1).Order()];
        double error = errors[(int)Math.Ceiling(0.99 * errors.Length) - 1];
        return (error, $"{answer[0]:0.#%} solved, 99% within {Format.Error(error)}");
    });

    public static void AgainstLiteralC(Session session)
    {
        Trial[] trials = Draw(session.Size(50, 1));
        Race race = new(session, Solved);
        Entry published = race.Enter(Ours(trials, new L1(), new PowerSchedule(), session.Size(10_000, 100)));
        Entry search = race.Enter(Ours(trials, new L1(), new AdaptiveSchedule()));
        Entry c = race.Enter(Yardstick.Of(session, "literal C", mode: 0, "l1", trials.Length));
        race.Run();
        session.Report.Compare("Published method, 200×50, L1", published, c, target: 10);
        session.Report.Compare("Default `Search`, 200×50, L1", search, c, target: 500, asAccurate: NoLower(search, c));
    }

    public static void AgainstTunedC(Session session)
    {
        Trial[] trials = Draw(session.Size(200, 2));
        Race race = new(session, Solved);
        Entry ours = race.Enter(Ours(trials, new CappedL1(Trial.Cap), new AdaptiveSchedule()));
        Entry c = race.Enter(Yardstick.Of(session, "tuned C", mode: 5, "capped", trials.Length));
        race.Run();
        session.Report.Compare("Default `Search`, 200×50, capped", ours, c, target: 1.2, asAccurate: NoLower(ours, c));
    }

    public static void AgainstOtherMethods(Session session)
    {
        Trial[] trials = Draw(session.Size(100, 1));
        Contender search = Ours(trials, new CappedL1(Trial.Cap), new AdaptiveSchedule());
        PhaseRetrieval<CappedL1> surrogate = new(trials[0].Matrix, trials[0].Measurements, new CappedL1(Trial.Cap));
        Contender InnerLoop(string name, bool linearisesG) => Other(name, (trial, tolerance) => Sample.Time(() =>
        {
            InnerLoopMethod method = new(trial, linearisesG);
            return Restarts.Search(trial, (x, _) => method.Descend(x, tolerance));
        }));
        Contender Other(string name, Func<Trial, double, Sample> solve) =>
            new(name, tolerance => Batch(trials, trial => solve(trial, tolerance ?? 1e-7)))
            {
                IsPeer = !session.IsSmoke,
                IsTuned = true,
            };

        Race race = new(session, Exact);
        Entry ours = race.Enter(search.Tuned()), defaults = race.Enter(search);
        Entry[] others =
        [
            race.Enter(InnerLoop("DCA-type, ADMM inside", linearisesG: true)),
            race.Enter(InnerLoop("prox-linear, ADMM inside", linearisesG: false)),
            race.Enter(Other("Math.NET L-BFGS", (trial, tolerance) =>
            {
                surrogate.SetData(trial.Matrix, trial.Measurements);
                return Sample.Time(() =>
                    Restarts.Search(trial, (x, scale) => MathNetMethod.Descend(surrogate, x, scale, tolerance)));
            })),
        ];
        race.Run();
        foreach (Entry other in others)
        {
            session.Report.Compare("`Search`, 200×50, capped", ours, other, target: 10, defaults, NoLower(ours, other));
        }
    }

    public static string Counts(double iterations, double evaluations) =>
        $"{iterations:N0} steps, {evaluations:N0} evaluations";

    private static Trial[] Draw(int count) => [.. Enumerable.Range(0, count).Select(number => new Trial(number))];

    private static bool NoLower(Entry ours, Entry theirs) =>
        theirs.Skipped is not null || ours.Answer[0] >= theirs.Answer[0] - 1e-9;

    private static Contender Ours<TLoss>(Trial[] trials, TLoss loss, Schedule schedule, int? iterations = null)
        where TLoss : struct, IPenalty<TLoss>
    {
        PhaseRetrieval<TLoss> problem = new(trials[0].Matrix, trials[0].Measurements, loss) { Schedule = schedule };
        return Contender.Ours(options =>
        {
            options.MaxIterations = iterations;
            List<SolveResult> results = new(trials.Length);
            Sample batch = Batch(trials, trial =>
            {
                problem.SetData(trial.Matrix, trial.Measurements);
                double[] x = [.. trial.Start];
                return Sample.Time(() =>
                {
                    results.Add(schedule is AdaptiveSchedule ? problem.Search(x, options) : problem.Solve(x, options));
                    return x;
                });
            });
            string counts = Counts(results.Average(r => r.Iterations), results.Average(r => r.Evaluations));
            return batch with { Remark = counts };
        });
    }

    private static Sample Batch(Trial[] trials, Func<Trial, Sample> solve)
    {
        Sample[] samples = Array.ConvertAll(trials, trial =>
        {
            // The C program has just written its matrix when it starts the clock, so ours is brought into cache too.
            trial.Matrix.Apply(trial.Start, stackalloc double[Trial.Rows]);
            return solve(trial);
        });
        double[] errors = [.. trials.Zip(samples, (trial, sample) => trial.Error(sample.Answer))];
        return new(samples.Average(sample => sample.Seconds), [errors.Average(e => e < Success ? 1.0 : 0), .. errors]);
    }
}
