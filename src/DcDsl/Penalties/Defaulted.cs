namespace DcDsl;

/// <summary>Stores a number so that zeroed memory reads as its default: <c>default(L1)</c> has λ = 1, not 0.</summary>
internal readonly record struct Defaulted
{
    private readonly long _bits;

    public Defaulted(double value, double fallback = 1) =>
        _bits = BitConverter.DoubleToInt64Bits(value) ^ BitConverter.DoubleToInt64Bits(fallback);

    public double Or(double fallback) =>
        BitConverter.Int64BitsToDouble(_bits ^ BitConverter.DoubleToInt64Bits(fallback));
}
