namespace DcDsl.Differential.Cases;

/// <summary>
/// Seeded numbers from SplitMix64. It uses only operations that IEEE 754 rounds exactly, and so must all code that
/// makes cases: a logarithm or a sine can differ in its last bit between machines.
/// </summary>
internal sealed class Draw(int seed)
{
    private ulong _state = (ulong)seed;

    /// <summary>Uniform on [0, 1).</summary>
    public double Uniform()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return Math.ScaleB((bits ^ (bits >> 31)) >> 11, -53);
    }

    /// <summary>A whole number, with both ends included.</summary>
    public int Between(int least, int most) => least + (int)(Uniform() * (most - least + 1));

    public bool Chance(double probability) => Uniform() < probability;

    public T Of<T>(params ReadOnlySpan<T> choices) => choices[Between(0, choices.Length - 1)];

    /// <summary>A choice with probability in proportion to its share.</summary>
    public T ByShare<T>(params (T Choice, int Share)[] choices) =>
        Of<T>([.. choices.SelectMany(entry => Enumerable.Repeat(entry.Choice, entry.Share))]);

    /// <summary>Nearly normal, with mean 0 and variance 1.</summary>
    public double Normal() => 2 * (Uniform() + Uniform() + Uniform() - 1.5);

    /// <summary>A power of ten whose exponent lies between the two given.</summary>
    public double Decade(int least, int most)
    {
        int exponent = Between(least, most);
        double power = Enumerable.Repeat(10.0, Math.Abs(exponent)).Aggregate(1.0, (a, b) => a * b);
        return exponent < 0 ? 1 / power : power;
    }
}
