using System.Numerics;
using System.Runtime.InteropServices;

namespace DcDsl.Cli.Arrays;

/// <summary>How a binary file stores a real number.</summary>
/// <param name="Kind">NumPy's letter: b for true or false, i for signed, u for unsigned, f for floating point.</param>
/// <param name="Size">Its bytes.</param>
internal readonly record struct NumberType(char Kind, int Size)
{
    private delegate void Widening(ReadOnlySpan<byte> bytes, Span<double> values);

    public bool IsKnown => Method is not null;

    private Widening? Method => (Kind, Size) switch
    {
        ('b' or 'u', 1) => Widen<byte>,
        ('u', 2) => Widen<ushort>,
        ('u', 4) => Widen<uint>,
        ('u', 8) => Widen<ulong>,
        ('i', 1) => Widen<sbyte>,
        ('i', 2) => Widen<short>,
        ('i', 4) => Widen<int>,
        ('i', 8) => Widen<long>,
        ('f', 2) => Widen<Half>,
        ('f', 4) => Widen<float>,
        ('f', 8) => Widen<double>,
        _ => null,
    };

    /// <summary>Fills the values from numbers in this machine's byte order.</summary>
    public void ToDoubles(ReadOnlySpan<byte> bytes, Span<double> values) => Method!(bytes, values);

    private static void Widen<T>(ReadOnlySpan<byte> bytes, Span<double> values)
        where T : unmanaged, INumberBase<T>
    {
        ReadOnlySpan<T> stored = MemoryMarshal.Cast<byte, T>(bytes);
        for (int index = 0; index < values.Length; index++)
        {
            values[index] = double.CreateTruncating(stored[index]);
        }
    }
}
