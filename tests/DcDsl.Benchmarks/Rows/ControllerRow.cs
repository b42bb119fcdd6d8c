using System.Diagnostics;
using DcDsl.Control;

namespace DcDsl.Benchmarks;

/// <summary>The median and the worst step of a model-predictive controller, against OSQP.</summary>
internal static class ControllerRow
{
    private const int Horizon = 20;

    // A step's time is its best of so many runs, or the worst step would be the one that the system interrupted.
    private const int Runs = 3;

    public static void Run(Session session)
    {
        Controller controller = new(Horizon);
        (List<double> states, List<double> exact) = ([], []);
        foreach ((double distance, double speed, _) in controller.Drive(session.Size(2000, 10)))
        {
            states.AddRange(distance, speed);
            exact.AddRange(controller.Plan);
        }

        session.Share("moves", controller.Moves);
        session.Share("gains", controller.Gains);
        session.Share("states", [.. states]);
        session.Share("numbers", [Horizon, Controller.Effort, Controller.TopSpeed, Controller.Tick]);
        Goal goal = Goal.Of(1e-6, "worst push off by", plans => plans.Zip(exact, (a, b) => Math.Abs(a - b)).Max());
        foreach ((string name, double quantile, double target) in new[] { ("median", 0.5, 2.0), ("worst", 1, 1) })
        {
            Race race = new(session, goal);
            Entry ours = race.Enter(Contender.Ours(options => Replay(controller, states, quantile, options)));
            Entry theirs = race.Enter(
                Osqp(session, quantile, polishes: false, checks: 25),
                Osqp(session, quantile, polishes: false, checks: 5),
                Osqp(session, quantile, polishes: true, checks: 25));
            race.Run();
            session.Report.Compare($"Controller of {Horizon} pushes, {name} step", ours, theirs, target);
        }
    }

    private static Contender Osqp(Session session, double quantile, bool polishes, int checks)
    {
        string[] flags = Environment.GetEnvironmentVariable("DCDSL_OSQP") is { } prefix
            ? [$"-I{prefix}/include", $"-L{prefix}/lib", $"-Wl,-rpath,{prefix}/lib", "-losqp"]
            : ["-losqp"];
        string[] arguments = [session.Folder, $"{quantile}", polishes ? "1" : "0", $"{checks}"];
        string name = $"OSQP, {(polishes ? "polished, " : "")}tested every {checks}";
        return Peer.Of(session, name, () => new(Peer.Compile("osqp", flags), arguments)).Tuned() with
        {
            LoosestTolerance = polishes ? 1e-4 : 1e-7,
        };
    }

    private static Sample Replay(Controller controller, List<double> states, double quantile, SolveOptions options)
    {
        int steps = states.Count / 2, converged = 0;
        double[] times = [.. Enumerable.Repeat(double.PositiveInfinity, steps)], plans = new double[steps * Horizon];
        long allocated = 0;
        for (int run = 0; run < Runs; run++)
        {
            (allocated, converged) = (GC.GetAllocatedBytesForCurrentThread(), 0);
            Array.Clear(controller.Plan);
            for (int k = 0; k < steps; k++)
            {
                long began = Stopwatch.GetTimestamp();
                SolveResult result = controller.Step(states[2 * k], states[(2 * k) + 1], options);
                times[k] = Math.Min(times[k], Stopwatch.GetElapsedTime(began).TotalSeconds);
                converged += result.Status == SolveStatus.Converged ? 1 : 0;
                controller.Plan.CopyTo(plans, k * Horizon);
            }

            allocated = GC.GetAllocatedBytesForCurrentThread() - allocated;
        }

        Array.Sort(times);
        return new(times[(int)(quantile * (steps - 1))], plans, $"{converged:N0} converged, {allocated} B");
    }
}
