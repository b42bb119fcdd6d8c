using StbImageSharp;

namespace DcDsl.Benchmarks;

/// <summary>Isotropic total variation on the noisy camera picture.</summary>
internal static class ImageRow
{
    public const double Lambda = 0.06;

    public static void Run(Session session)
    {
        ImageResult picture = ImageResult.FromMemory(
            File.ReadAllBytes(Locations.Shared("data/camera-noisy.png")), ColorComponents.Grey);
        (int width, int height) = (picture.Width, session.Size(picture.Height, 8));
        double[] image = [.. picture.Data.Take(width * height).Select(level => level / 255.0)];
        session.Share("image", image);
        TotalVariation objective = new(image, width, Lambda);
        Contender fit = Contender.Ours(options => Sample.Time(() => Denoise(image, width, options)));

        Race race = new(session, Goal.Excess(1e-4, objective.LowerBound(session.Size(1000, 100)), objective.Value));
        Entry ours = race.Enter(fit.Tuned()), defaults = race.Enter(fit);
        Entry theirs =
            race.Enter(Peer.Python(session, "scikit-image Chambolle", "image.py", $"{width}", $"{Lambda}").Tuned());
        race.Run();
        session.Report.Compare($"Isotropic total variation, {width}×{height}", ours, theirs, target: 3, defaults);
    }

    public static double[] Denoise(double[] image, int width, SolveOptions options) =>
        new ImageRestoration(width, image.Length / width, image)
            .Fit(new Squared(), new GroupNorm(2, Lambda, strided: true), options).Channels[0];
}
