using System.Runtime.CompilerServices;
using DcDsl.CompilerServices;

namespace DcDsl.Algebra;

/// <summary>Pinned indices that, like a <see cref="Column"/>, are not bounds-checked.</summary>
internal readonly unsafe struct IndexList
{
    // The pointer is valid only while the array is reachable.
    private readonly int[] _owner;
    private readonly int* _first;

    public IndexList(int length)
    {
        _owner = GC.AllocateArray<int>(length + 1, pinned: true);
        _first = (int*)Unsafe.AsPointer(ref _owner[0]);
    }

    private IndexList(int[] owner, int* first)
    {
        _owner = owner;
        _first = first;
    }

    public ref int this[int index]
    {
        [MethodImpl(Compile.Inline)]
        get => ref _first[index];
    }

    [MethodImpl(Compile.Inline)]
    public IndexList From(int start) => new(_owner, _first + start);

    [MethodImpl(Compile.Inline)]
    public Span<int> Span(int start, int length) => new(_first + start, length);
}
