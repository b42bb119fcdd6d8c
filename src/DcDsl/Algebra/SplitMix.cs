namespace DcDsl.Algebra;

/// <summary>The SplitMix64 generator: seeded, the same on every platform, and free of allocation.</summary>
internal struct SplitMix
{
    private ulong _state;

    /// <summary>Starts one of a seed's independent streams.</summary>
    public SplitMix(int seed, int stream)
    {
        _state = ((ulong)(uint)seed << 32) | (uint)stream;
        _state = Next();
    }

    /// <summary>Uniform on (0, 1).</summary>
    public double Uniform() => ((Next() >> 12) + 0.5) / (1UL << 52);

    /// <summary>Uniform on [0, count).</summary>
    public int Below(int count) => (int)(((Next() >> 32) * (ulong)count) >> 32);

    /// <summary>Standard normal.</summary>
    public double Normal() => Math.Sqrt(-2 * Math.Log(Uniform())) * double.CosPi(2 * Uniform());

    private ulong Next()
    {
        ulong bits = _state += 0x9E3779B97F4A7C15;
        bits = (bits ^ (bits >> 30)) * 0xBF58476D1CE4E5B9;
        bits = (bits ^ (bits >> 27)) * 0x94D049BB133111EB;
        return bits ^ (bits >> 31);
    }
}
