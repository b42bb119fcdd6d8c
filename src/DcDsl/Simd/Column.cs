using System.ComponentModel;
using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;

namespace DcDsl.CompilerServices;

/// <summary>Pinned numbers that start on a cache line. Loads and stores are not bounds-checked.</summary>
[EditorBrowsable(EditorBrowsableState.Never)]
public readonly unsafe struct Column
{
    /// <summary>The entries in a cache line.</summary>
    internal const int PerLine = LineBytes / sizeof(double);

    /// <summary>Leaves an array room for the padding.</summary>
    internal const int MostEntries = 2_000_000_000;

    private const int LineBytes = 64;

    // A pinned array is slow to make, and a small problem needs dozens of columns. Those of up to an eighth of a slab
    // are cut from one.
    private const int SlabLength = 4096;
    private const int SlabShare = 8;

    [ThreadStatic]
    private static Column s_slab;

    // The pointer is valid only while the array is reachable.
    private readonly double[]? _owner;
    private readonly double* _first;

    private Column(double[]? owner, double* first, int length)
    {
        _owner = owner;
        _first = first;
        Length = length;
    }

    internal int Length { get; }

    internal bool IsEmpty => _first is null;

    internal Span<double> Span => new(_first, Length);

    /// <summary>Whether all its entries are the same.</summary>
    internal bool IsEven => Slice(1, Length - 1).Matches(Slice(0, Length - 1).Span);

    private Span<long> Bits => new(_first, Length);

    /// <summary>One entry.</summary>
    public ref double this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref _first[index];
    }

    /// <summary>Reads a register's worth of entries from <paramref name="index"/> on.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Load<TV>(int index)
        where TV : unmanaged, ILanes<TV> => *(TV*)(_first + index);

    /// <summary>Puts one entry in every lane.</summary>
    [MethodImpl(Compile.Inline)]
    public TV Broadcast<TV>(int index)
        where TV : unmanaged, ILanes<TV> => TV.Broadcast(_first[index]);

    /// <summary>Writes a register's worth of entries from <paramref name="index"/> on.</summary>
    [MethodImpl(Compile.Inline)]
    public void Store<TV>(int index, TV value)
        where TV : unmanaged, ILanes<TV> => *(TV*)(_first + index) = value;

    /// <summary>The length rounded up to whole cache lines.</summary>
    internal static int Padded(int length) => (length + PerLine - 1) & -PerLine;

    /// <summary>Zeros, followed by more zeros up to the end of the cache line.</summary>
    internal static Column Allocate(int length)
    {
        int padded = Padded(length);
        if (padded > SlabLength / SlabShare)
        {
            return AllocateAlone(length);
        }

        Column slab = s_slab.Length > padded ? s_slab : AllocateAlone(SlabLength);
        s_slab = slab.Slice(padded, slab.Length - padded);
        return slab.Slice(0, length);
    }

    /// <summary>Memory that holds anything until it is written. The pages that stay unused cost nothing.</summary>
    internal static Column Reserve(int length) => length <= SlabLength
        ? Allocate(length)
        : Within(GC.AllocateUninitializedArray<double>(Padded(length) + PerLine, pinned: true), length);

    internal static Column Ones(int length)
    {
        Column ones = Allocate(length);
        ones.Span.Fill(1);
        return ones;
    }

    internal static Column CopyOf(ReadOnlySpan<double> values)
    {
        Column copy = Allocate(values.Length);
        values.CopyTo(copy.Span);
        return copy;
    }

    /// <summary>A view of memory that the caller keeps pinned.</summary>
    internal static Column Over(double* first, int length) => new(null, first, length);

    /// <summary>The same from the next cache line on, in memory that has a line to spare.</summary>
    internal static Column Aligned(double* memory, int length) => new(null, NextLine(memory), length);

    [MethodImpl(Compile.Inline)]
    internal Column Slice(int start, int length) => new(_owner, _first + start, length);

    /// <summary>The same entries with their padding, for loops that need no tail.</summary>
    internal Column Whole => new(_owner, _first, Padded(Length));

    /// <summary>Keeps the memory of a column that no object holds valid up to this point.</summary>
    internal void KeepAlive() => GC.KeepAlive(_owner);

    /// <summary>Whether some numbers have the same bits. Doubles themselves are compared one at a time.</summary>
    internal bool Matches(ReadOnlySpan<double> other) => Bits.SequenceEqual(MemoryMarshal.Cast<double, long>(other));

    /// <summary>The first entry from one on that is not +0, or the length.</summary>
    internal int NextNonzero(int from) => Bits[from..].IndexOfAnyExcept(0) is int at and >= 0 ? from + at : Length;

    internal void CopyFrom(Column source) => source.Span.CopyTo(Span);

    private static Column AllocateAlone(int length) =>
        Within(GC.AllocateArray<double>(Padded(length) + PerLine, pinned: true), length);

    private static Column Within(double[] owner, int length) =>
        new(owner, NextLine(Unsafe.AsPointer(ref owner[0])), length);

    private static double* NextLine(void* address) =>
        (double*)(((nuint)address + LineBytes - 1) & ~(nuint)(LineBytes - 1));
}
