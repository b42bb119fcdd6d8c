using System.Buffers;

namespace DcDsl.Maps;

/// <summary>Scratch memory for one call of an operator, which threads may share and which so can own none.</summary>
internal readonly ref struct Borrowed<T>(int length)
{
    private readonly T[] _array = ArrayPool<T>.Shared.Rent(length);

    /// <summary>It holds anything at first.</summary>
    public Span<T> Span => _array.AsSpan(0, length);

    public void Dispose() => ArrayPool<T>.Shared.Return(_array);
}
