using System.Numerics.Tensors;

namespace DcDsl.NonconvexSuite;

/// <summary>The random choices of one case, and the traits that they gave it.</summary>
internal sealed class Draw(int seed)
{
    // Random's own streams of neighbouring seeds are correlated.
    private readonly Random _random = new((int)(((ulong)seed * 0x9E3779B97F4A7C15) >> 33));

    public List<string> Traits { get; } = [];

    public static double[] Times(double[][] rows, double[] x) =>
        Array.ConvertAll(rows, row => TensorPrimitives.Dot<double>(row, x.AsSpan(0, row.Length)));

    public static DenseMatrix Matrix(double[][] rows) =>
        new(rows.Length, rows[0].Length, [.. rows.SelectMany(row => row)]);

    /// <summary>From the least to the most, both included.</summary>
    public int Whole(int least, int most) => _random.Next(least, most + 1);

    public double Between(double least, double most) => double.Lerp(least, most, _random.NextDouble());

    /// <summary>The same, evenly in the logarithm.</summary>
    public double Size(double least, double most) => least * Math.Pow(most / least, _random.NextDouble());

    public double Sign() => (2 * _random.Next(2)) - 1;

    public double Normal() =>
        Math.Sqrt(-2 * Math.Log(1 - _random.NextDouble())) * double.CosPi(2 * _random.NextDouble());

    public double[] Normals(int count) => [.. Enumerable.Range(0, count).Select(_ => Normal())];

    /// <summary>So many different numbers below a limit.</summary>
    public int[] Some(int count, int limit) =>
        [.. Enumerable.Range(0, limit).OrderBy(_ => _random.Next()).Take(count).Order()];

    public bool Has(string trait, double chance)
    {
        bool has = _random.NextDouble() < chance;
        Traits.AddRange(has ? [trait] : []);
        return has;
    }

    public string OneOf(params string[] traits)
    {
        Traits.Add(traits[_random.Next(traits.Length)]);
        return Traits[^1];
    }
}
