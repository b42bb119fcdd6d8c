using MathNet.Numerics.Distributions;

namespace DcDsl.Benchmarks;

/// <summary>Seeded inputs.</summary>
internal static class Simulated
{
    public static double[] Normals(this Random random, int count)
    {
        double[] values = new double[count];
        Normal.Samples(random, values, 0, 1);
        return values;
    }

    /// <summary>Xw plus standard normal noise, where w has so many standard normal entries, evenly spread.</summary>
    public static double[] Targets(this Random random, LinearOperator features, int nonzeros, out double[] truth)
    {
        truth = new double[features.Columns];
        for (int k = 0; k < nonzeros; k++)
        {
            truth[k * (features.Columns / nonzeros)] = Normal.Sample(random, 0, 1);
        }

        double[] targets = new double[features.Rows];
        features.Apply(truth, targets);
        TensorPrimitives.Add(targets, random.Normals(targets.Length), targets);
        return targets;
    }

    /// <summary>A square image of flat tiles 32 pixels wide, with noise of deviation 0.1.</summary>
    public static double[] Image(int side)
    {
        Random random = new(1);
        int across = (side / 32) + 1;
        double[] tiles = [.. Enumerable.Range(0, across * across).Select(_ => random.NextDouble())];
        double[] pixels = random.Normals(side * side);
        for (int i = 0; i < pixels.Length; i++)
        {
            pixels[i] = (0.1 * pixels[i]) + tiles[(i / side / 32 * across) + (i % side / 32)];
        }

        return pixels;
    }

    /// <summary>A broken line whose slope changes every 200 points, with standard normal noise.</summary>
    public static double[] Series(int length)
    {
        Random random = new(1);
        double[] series = random.Normals(length);
        double level = 0, slope = 0;
        for (int i = 0; i < length; i++)
        {
            slope = i % 200 == 0 ? Normal.Sample(random, 0, 0.05) : slope;
            series[i] += level += slope;
        }

        return series;
    }
}
