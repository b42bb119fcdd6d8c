namespace DcDsl.Models;

/// <summary>Seeded random draws.</summary>
internal static class Sampling
{
    /// <summary>One of many unrelated streams under a seed.</summary>
    public static Random Stream(int seed, int stream = 0)
    {
        // Random's output is nearly linear in its seed, so neighbouring seeds are scattered first.
        const ulong Golden = 0x9E3779B97F4A7C15;
        ulong bits = unchecked((((ulong)(uint)seed << 32) + (uint)stream + 1) * Golden);
        bits = unchecked((bits ^ (bits >> 32)) * Golden);
        return new Random((int)(bits >> 33));
    }

    /// <summary>Standard normal numbers, by the Box–Muller transform.</summary>
    public static double[] Normals(this Random random, int count)
    {
        double[] values = new double[count];
        for (int i = 0; i < count; i += 2)
        {
            double radius = Math.Sqrt(-2 * Math.Log(1 - random.NextDouble()));
            (double sin, double cos) = double.SinCosPi(2 * random.NextDouble());
            values[i] = radius * cos;
            if (i + 1 < count)
            {
                values[i + 1] = radius * sin;
            }
        }

        return values;
    }

    /// <summary>0 to count − 1 in random order.</summary>
    public static int[] Permutation(this Random random, int count)
    {
        int[] order = [.. Enumerable.Range(0, count)];
        random.Shuffle(order);
        return order;
    }
}
