using DcDsl.Differential.Cases;

namespace DcDsl.Differential.Planted;

/// <summary>The planted problems that a seed stands for. Each family has a million seeds.</summary>
internal static class Families
{
    public const int Degenerate = 2_000_000, Warm = 3_000_000, Slack = 4_000_000, Wild = 5_000_000;

    private const int Steps = 8;

    /// <summary>One problem, or a sequence on the same matrices and bounds.</summary>
    public static Plant[] From(int seed)
    {
        var draw = new Draw(seed);
        return seed switch
        {
            >= Wild => [WildRows.Make(draw)],
            >= Slack => [WithSlack(draw)],
            >= Warm => Sequence(draw),
            _ => [Between(draw, 100, 400).Make("degenerate")],
        };
    }

    private static Programs Between(Draw draw, int fewest, int most) =>
        new(draw, new(draw, draw.Between(fewest, most)));

    private static Plant WithSlack(Draw draw)
    {
        Plant plant = Between(draw, 3, 100).Make("slack", () => Far(draw));
        return plant.Goal == Goal.Quadratic && draw.Chance(0.5) ? plant.WithoutPrices() : plant;
    }

    private static double Far(Draw draw) => draw.Of(
        draw.Decade(6, 19), 1e20, 1e30, draw.Decade(31, 300), double.MaxValue, double.PositiveInfinity);

    /// <summary>Most steps are small, as a controller's are. Some change nothing, and some everything.</summary>
    private static Plant[] Sequence(Draw draw)
    {
        Programs programs = Between(draw, 5, 120);
        var plants = new Plant[Steps];
        for (int step = 0; step < Steps; step++)
        {
            plants[step] = programs.Make($"warm step {step}");
            (double size, double share) = draw.Of((0, 0), (1.0 / 1024, 0), (1.0 / 64, 0.02), (1.0 / 8, 0.05), (1, 1));
            programs.Drift(size, share);
        }

        return plants;
    }
}
