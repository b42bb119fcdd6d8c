using DcDsl.Testing.Nist;

namespace DcDsl.Benchmarks;

/// <summary>NIST's 27 nonlinear regressions from both starts. Times are totals.</summary>
internal static class NistRows
{
    private const int AllowedFailures = 2;

    // Past every start and every answer, for the nine parameters of the largest model.
    private static readonly double[] Upper = [.. Enumerable.Repeat(1e8, 9)];
    private static readonly double[] Lower = [.. Upper.Select(bound => -bound)];

    public static void Run(Session session)
    {
        NistData[] sets = Load(session);
        string[] names = [.. sets.Select(set => set.Name)];
        foreach (NistData set in sets)
        {
            session.Share(set.Name + ".x", set.X[0]);
            session.Share(set.Name + ".w", set.X[^1]);
            session.Share(set.Name + ".y", set.Name == "Nelson" ? Array.ConvertAll(set.Y, Math.Log) : set.Y);
            session.Share(set.Name + ".starts", [.. set.Starts.SelectMany(start => start)]);
        }

        Contender fit = Fits(sets, isBounded: false);
        Contender Ceres(string solver) => Peer.Of(session, $"Ceres, dense {solver}", () => new(
            Peer.Compile("ceres", "-I/usr/include/eigen3", "-lceres", "-lglog"),
            [session.Folder, solver, .. names])).Tuned();
        Contender SciPy(string jacobian) =>
            Peer.Python(session, $"SciPy `lm`, {jacobian} Jacobian", "nist.py", [jacobian, .. names]).Tuned();

        Race race = new(session, new(AllowedFailures, answer => Score(sets, answer)));
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry ceres = race.Enter(Ceres("qr"), Ceres("cholesky"));
        Entry scipy = race.Enter(SciPy("exact"), SciPy("differenced"));
        race.Run();
        session.Report.Compare($"The {2 * sets.Length} NIST fits", ours, ceres, target: 2, defaults);
        session.Report.Compare($"The {2 * sets.Length} NIST fits", ours, scipy, target: 20, defaults);
    }

    /// <summary>The same fits inside bounds that no answer touches, against those without.</summary>
    public static void Bounded(Session session)
    {
        NistData[] sets = Load(session);
        Race race = new(session, new(AllowedFailures, answer => Score(sets, answer)));
        Entry bounded = race.Enter(Fits(sets, isBounded: true));
        Entry free = race.Enter(Fits(sets, isBounded: false) with { Name = "no bounds" });
        race.Run();
        session.Report.Compare($"The {2 * sets.Length} NIST fits in inactive bounds", bounded, free, target: 0.84);
    }

    private static NistData[] Load(Session session) =>
    [
        .. NistData.Names.Take(session.Size(int.MaxValue, 2))
            .Select(name => NistData.Load(Locations.Shared("data/nist"), name)),
    ];

    private static Contender Fits(NistData[] sets, bool isBounded) => Contender.Ours(options => Sample.Time(() =>
    [
        .. sets.SelectMany(set => set.Starts.SelectMany(start =>
        {
            (Problem problem, double[] parameters) = (set.CreateProblem(), [.. start]);
            if (isBounded)
            {
                problem.SetBounds(Lower.AsSpan(0, start.Length), Upper.AsSpan(0, start.Length));
            }

            problem.Solve(parameters, options);
            return parameters;
        })),
    ]));

    /// <summary>Counts the fits with fewer than 4 correct digits in some parameter.</summary>
    private static (double Failures, string Text) Score(NistData[] sets, double[] answer)
    {
        int next = 0, failures = 0;
        foreach (double[] certified in sets.SelectMany(set => set.Starts.Select(_ => set.Certified)))
        {
            IEnumerable<double> errors = certified.Zip(answer.Skip(next), (right, got) => Math.Abs((got / right) - 1));
            failures += errors.All(error => error <= 1e-4) ? 0 : 1;
            next += certified.Length;
        }

        return (failures, $"{(2 * sets.Length) - failures} to 4 digits");
    }
}
