namespace Blocks;

/// <summary>Random numbers for the simulations.</summary>
internal static class Draws
{
    public static double Normal(this Random random, double spread = 1) =>
        spread * Math.Sqrt(-2 * Math.Log(1 - random.NextDouble())) * Math.Cos(Math.Tau * random.NextDouble());

    public static Vector Normals(this Random random, double spread) =>
        new(random.Normal(spread), random.Normal(spread), random.Normal(spread));
}
