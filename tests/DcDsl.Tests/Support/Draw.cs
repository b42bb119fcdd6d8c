namespace DcDsl.Tests.Support;

/// <summary>Seeded test data.</summary>
internal static class Draw
{
    /// <summary>Lengths on both sides of every register's tail, and of the 64 rows where trials end early.</summary>
    public static int[] Lengths { get; } = [.. Enumerable.Range(1, 18), 23, 24, 25, 31, 32, 33, 63, 64, 65, 131];

    public static double[] Uniform(this Random random, int count, double low = -1, double high = 1) =>
        [.. Enumerable.Range(0, count).Select(_ => low + ((high - low) * random.NextDouble()))];

    /// <summary>Multiples of a half, which are full of ties and zeros and sit on the penalties' kinks.</summary>
    public static double[] Halves(this Random random, int count) =>
        [.. Enumerable.Range(0, count).Select(_ => random.Next(-6, 7) / 2.0)];

    /// <summary>Row weights, some of them zero.</summary>
    public static double[] Weights(this Random random, int count) =>
        [.. random.Uniform(count, -0.5, 2.5).Select(weight => Math.Max(weight, 0))];

    public static double[][] Table(this Random random, int rows, int columns, double density = 1) =>
    [
        .. Enumerable.Range(0, rows).Select(_ =>
            random.Uniform(columns).Select(entry => random.NextDouble() < density ? entry : 0).ToArray()),
    ];

    public static double[] Repeat(double value, int count) => [.. Enumerable.Repeat(value, count)];
}
