using System.Numerics;

namespace DcDsl.Benchmarks;

/// <summary>The transform, coded diffraction and ptychography, against SciPy and NumPy.</summary>
internal static class FourierRows
{
    public static void Transform(Session session, int side)
    {
        double[] image = new Random(1).Normals(2 * side * side), spectrum = new double[image.Length];
        int repeats = session.Size((1 << 22) / (side * side), 1);
        session.Share("image", image);
        FourierTransform transform = new(side, side);
        transform.Apply(image, spectrum);
        Contender scipy = Peer.Python(session, "scipy.fft", "fft.py", $"{side}", $"{repeats}");

        Race race = new(session, Goal.Near(1e-14, [.. spectrum]));
        Entry ours = race.Enter(
            Contender.Ours(_ => Sample.Repeat(repeats, spectrum, () => transform.Apply(image, spectrum))));
        Entry theirs = race.Enter(scipy with { Run = tolerance => Each(scipy.Run(tolerance)) });
        race.Run();
        session.Report.Compare($"Complex FFT, {side}×{side}", ours, theirs, target: 1);

        Sample Each(Sample all) => all with { Seconds = all.Seconds / repeats };
    }

    public static void CodedDiffraction(Session session)
    {
        Diffraction draw = new(session.Size(128, 16), share: 0.05, seed: 1);
        draw.Share(session);
        Race race =
            new(session, Goal.Of(Diffraction.Success, "error", answer => draw.Error(Diffraction.Complexes(answer))));
        Entry ours = race.Enter([.. Enumerable.Range(10, session.Size(8, 1)).Select(half => Limited(2 * half))]);
        Entry defaults = race.Enter(Limited(null));
        Entry plain = race.Enter(Flow(session, draw.Side, "150 power steps, unit step", 150, 1).Tuned());
        Entry tuned = race.Enter(
            [.. new[] { 12, 16, 20, 25 }.Select(steps => Flow(session, draw.Side, "tuned", steps, 1.8).Tuned())]);
        race.Run();
        foreach (Entry theirs in new[] { plain, tuned })
        {
            session.Report.Compare(
                $"Coded diffraction, {draw.Side}×{draw.Side}, 5% outliers", ours, theirs, target: 3, defaults);
        }

        Contender Limited(int? iterations) => Contender.Ours(options =>
            Sample.Time(() => Diffraction.Parts(draw.Fit(options with { MaxIterations = iterations }).Signal)) with
            {
                Remark = iterations is null ? "" : $"{iterations} iterations",
            });
    }

    public static void Ptychography(Session session)
    {
        BloodSmear smear = new(session.Size(int.MaxValue, 6));
        smear.Share(session);
        Race race = new(session, new(0.31, answer =>
        {
            double error = smear.Error(Diffraction.Complexes(answer));
            return (error, $"held-out error {error:0.000}");
        }));
        Entry preview = race.Enter(Timed(_ => smear.Preview()));
        Entry fit = race.Enter(Timed(options => smear.Fit(options with { MaxIterations = session.Size(1, 0) })));
        Entry? defaults = session.IsSmoke ? null : race.Enter(Timed(smear.Fit));
        Entry theirs = race.Enter([.. Enumerable.Range(1, 3).Select(sweeps => Peer.Python(
            session, $"NumPy projections, {sweeps} sweeps", "projections.py",
            $"{BloodSmear.Size}", $"{BloodSmear.Side}", $"{sweeps}"))]);
        race.Run();
        session.Report.Compare("Ptychography of a blood smear, `Preview`", preview, theirs, target: 1);
        session.Report.Compare("The same, `Fit` with one iteration", fit, theirs, target: 1, defaults);

        static Contender Timed(Func<SolveOptions, Complex[]> solve) =>
            Contender.Ours(options => Sample.Time(() => Diffraction.Parts(solve(options))));
    }

    public static Contender Flow(Session session, int side, string name, int powerSteps, double step) =>
        Peer.Python(session, $"NumPy amplitude flow, {name}", "flow.py", $"{side}", $"{powerSteps}", $"{step}");
}
