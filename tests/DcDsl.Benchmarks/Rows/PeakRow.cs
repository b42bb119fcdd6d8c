namespace DcDsl.Benchmarks;

/// <summary>Many small fits of a peak on a background under the Cauchy loss, each from the same start.</summary>
internal static class PeakRow
{
    private const int Points = 32;
    private const double Scale = 0.1;

    private static readonly double[] Times = [.. Enumerable.Range(0, Points).Select(i => (i - 15.5) / 4)];
    private static readonly double[] Start = [1, 0, 1, 0];

    public static void Run(Session session)
    {
        Random random = new(1);
        double[][] curves = [.. Enumerable.Range(0, session.Size(10_000, 20)).Select(_ => Draw(random))];
        session.Share("times", Times);
        session.Share("curves", [.. curves.SelectMany(curve => curve)]);
        Peak problem = new(Times, curves[0]);
        Contender fit = Contender.Ours(options => Sample.Time(() =>
        {
            double[] answers = new double[Start.Length * curves.Length];
            for (int k = 0; k < curves.Length; k++)
            {
                Span<double> x = answers.AsSpan(k * Start.Length, Start.Length);
                Start.CopyTo(x);
                problem.SetData(Times, curves[k]);
                problem.Solve(x, options);
            }

            return answers;
        }));

        // Two methods can end in different valleys, so one fit in a hundred may miss.
        double[] lowest = [.. fit.Run(1e-12).Answer.Chunk(Start.Length).Zip(curves, Objective)];
        Race race = new(session, Goal.Of(1e-6, "99% within", answer => answer.Chunk(Start.Length)
            .Select((p, k) => (Objective(p, curves[k]) / lowest[k]) - 1).Order().ElementAt(curves.Length * 99 / 100)));
        Contender Ceres(string name, string form) => Peer.Of(session, $"Ceres, {name}", () => new(
            Peer.Compile("peaks", "-I/usr/include/eigen3", "-lceres", "-lglog"),
            [session.Folder, form, $"{Scale}"])).Tuned();
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry theirs = race.Enter(Ceres("a block a point", "points"), Ceres("one block", "whole"));
        race.Run();
        session.Report.Compare(
            $"{curves.Length:N0} robust peak fits, {Points} points, 4 parameters", ours, theirs, target: 10, defaults);
    }

    private static double Curve(double[] p, double t) => (p[0] * Math.Exp(-Math.Pow((t - p[1]) / p[2], 2) / 2)) + p[3];

    private static double Objective(double[] p, double[] curve) =>
        Times.Zip(curve, (t, y) => Math.Log(1 + Math.Pow((Curve(p, t) - y) / Scale, 2))).Sum();

    /// <summary>Noise of 0.05, and a tenth of the points spikes.</summary>
    private static double[] Draw(Random random)
    {
        double[] p = [.. Start.Select(centre => centre + (0.6 * (random.NextDouble() - 0.5)))];
        return [.. Times.Zip(random.Normals(Points), (t, noise) =>
            Curve(p, t) + (0.05 * noise) + (random.Next(10) == 0 ? 3 * random.NextDouble() : 0))];
    }
}
