using System.Numerics;

namespace DcDsl.Benchmarks;

/// <summary>How often the complex models find the truth at default options. Nothing is timed.</summary>
internal static class RecoveryRows
{
    // Far from the seeds that the models were developed on.
    private const int FirstSeed = 500_000;

    private static readonly string[] Header = ["Problem", "Outliers", "Recovered to 1e-6", "By amplitude flow"];
    private static readonly double[] Shares = [0, 0.05, 0.1, 0.15, 0.2, 0.25, 0.3, 0.35, 0.4];

    public static void Targets(Session session)
    {
        (int side, int images, int signals) = (session.Size(128, 16), session.Size(20, 1), session.Size(100, 1));
        int found = Enumerable.Range(FirstSeed, images).Count(seed => Recovers(new(side, 0.05, seed)));
        session.Report.Line(Header, [$"{side}×{side}, 8 masks", "5%", $"{found} of {images}", ""]);
        found = Enumerable.Range(FirstSeed, signals).Count(RecoversFromMatrix);
        session.Report.Line(Header, ["Complex Gaussian 400×50", "20", $"{found} of {signals}", ""]);
    }

    public static void AgainstFlow(Session session)
    {
        (int side, int draws) = (session.Size(32, 8), session.Size(20, 1));
        Contender flow = FourierRows.Flow(session, side, "patient", powerSteps: 150, step: 1);
        double[] shares = Shares[..session.Size(Shares.Length, 1)];
        double[] ours = new double[shares.Length], theirs = new double[shares.Length];
        for (int k = 0; k < shares.Length; k++)
        {
            foreach (Diffraction draw in
                Enumerable.Range(FirstSeed, draws).Select(seed => new Diffraction(side, shares[k], seed)))
            {
                draw.Share(session);
                ours[k] += Recovers(draw) ? 1 : 0;
                theirs[k] += session.RunsPeers
                    && draw.Error(Diffraction.Complexes(flow.Run(null).Answer)) <= Diffraction.Success ? 1 : 0;
            }

            session.Report.Line(Header,
            [
                $"{side}×{side}, 8 masks", $"{100 * shares[k]:0}%", $"{ours[k]} of {draws}",
                session.RunsPeers ? $"{theirs[k]} of {draws}" : "",
            ]);
        }

        if (session.RunsPeers)
        {
            SuccessChart.Save(
                Locations.Project("../../artifacts/recovery.svg"),
                $"Images recovered to 1e-6: {side}×{side}, 8 masks, {draws} draws",
                shares,
                ("DcDsl", Array.ConvertAll(ours, count => count / draws)),
                ("Median-truncated amplitude flow", Array.ConvertAll(theirs, count => count / draws)));
            session.Report.Note("`recovery-chart` drew artifacts/recovery.svg.");
        }
    }

    private static bool Recovers(Diffraction draw) => draw.Error(draw.Fit().Signal) <= Diffraction.Success;

    private static bool RecoversFromMatrix(int seed)
    {
        const int Rows = 400, Columns = 50, Outliers = 20;
        Random random = new(seed);
        ComplexPhaseRetrieval model =
            new(new ComplexMatrix(Rows, Columns, Diffraction.Complexes(random.Normals(2 * Rows * Columns))));
        Complex[] truth = Diffraction.Complexes(random.Normals(2 * Columns));
        double[] intensities = model.Predict(truth);
        Diffraction.Spoil(random, intensities, Outliers);
        return Diffraction.Distance(model.Fit(intensities).Signal, truth) <= Diffraction.Success;
    }
}
