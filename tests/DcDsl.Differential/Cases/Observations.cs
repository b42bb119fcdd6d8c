namespace DcDsl.Differential.Cases;

/// <summary>What regressions and signals share: noise and row weights.</summary>
internal static class Observations
{
    /// <summary>Noisy copies of clean values of about unit size.</summary>
    public static double[] Of(Draw draw, Quirk quirk, double[] clean)
    {
        double noise = quirk == Quirk.ExactFit ? 0 : draw.Of(0.01, 0.1, 0.1, 1);
        double[] values = [.. clean.Select(value => value + (noise * draw.Normal()))];
        for (int count = quirk == Quirk.Wild ? draw.Between(1, 3) : 0; count > 0; count--)
        {
            values[draw.Between(0, values.Length - 1)] = draw.Normal() * draw.Decade(2, 7);
        }

        return quirk == Quirk.Ties ? [.. values.Select(value => Math.Round(2 * value))] : values;
    }

    /// <summary>Weights up to a million apart, with zeros among all but some leading rows.</summary>
    public static double[] Weights(Draw draw, int rows, int leading)
    {
        int reach = draw.Of(0, 1, 3);
        return
        [
            .. Enumerable.Range(0, rows)
                .Select(i => i >= leading && draw.Chance(0.15) ? 0 : draw.Between(1, 3) * draw.Decade(-reach, reach)),
        ];
    }
}
