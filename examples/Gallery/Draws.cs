namespace Gallery;

/// <summary>Seeded random numbers for the samples.</summary>
internal sealed class Draws(int seed) : Random(seed)
{
    public bool Chance(double probability) => NextDouble() < probability;

    public double Between(double low, double high) => double.Lerp(low, high, NextDouble());

    public double Sign() => Chance(0.5) ? 1 : -1;

    public double Normal() => Math.Sqrt(-2 * Math.Log(1 - NextDouble())) * double.CosPi(2 * NextDouble());

    /// <summary>Normal numbers, rounded as they will be written.</summary>
    public double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => Math.Round(Normal(), 2))];
}
