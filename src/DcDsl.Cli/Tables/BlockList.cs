namespace DcDsl.Cli.Tables;

/// <summary>
/// A list that grows by whole blocks, so that a large one is never copied or left half empty, and that gives its memory
/// back while it is moved elsewhere, so that it is never held twice.
/// </summary>
internal sealed class BlockList<T>
    where T : unmanaged
{
    private const int LargestBlock = 1 << 20;

    // Each return of memory is a full collection, so there is one for this many values.
    private const int ValuesPerReturn = 4 * LargestBlock;

    private readonly Queue<ArraySegment<T>> full = [];
    private T[] block = [];
    private int used;

    public int Count { get; private set; }

    /// <summary>The values in order. What one <see cref="Extend"/> added is in one block.</summary>
    public IEnumerable<ArraySegment<T>> Blocks => full.Append(new(block, 0, used));

    public void Add(T value) => Extend(1)[0] = value;

    /// <summary>Adds so many values, for the caller to set.</summary>
    public Span<T> Extend(int count)
    {
        if (used + count > block.Length)
        {
            full.Enqueue(new(block, 0, used));
            int length = Math.Max(1, Math.Clamp(2 * block.Length, 256, LargestBlock) / count) * count;

            // The collector does not move a pinned block about when those before it are freed.
            block = GC.AllocateUninitializedArray<T>(length, pinned: 2 * length > LargestBlock);
            used = 0;
        }

        (used, Count) = (used + count, Count + count);
        return block.AsSpan(used - count, count);
    }

    /// <summary>Takes back the last <see cref="Extend"/>.</summary>
    public void Shorten(int count) => (used, Count) = (used - count, Count - count);

    /// <summary>Hands over the <see cref="Blocks"/>, and leaves the list empty.</summary>
    public IEnumerable<ArraySegment<T>> Drain()
    {
        full.Enqueue(new(block, 0, used));
        (block, used, Count) = ([], 0, 0);
        for (int spent = 0; full.TryDequeue(out ArraySegment<T> next); spent += next.Count)
        {
            if (spent >= ValuesPerReturn)
            {
                GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
                spent = 0;
            }

            yield return next;
        }
    }

    /// <summary>Moves the values into one array, and leaves the list empty.</summary>
    public T[] Take()
    {
        T[] values = GC.AllocateUninitializedArray<T>(Count, pinned: Count > ValuesPerReturn);
        int position = 0;
        foreach (ArraySegment<T> part in Drain())
        {
            part.CopyTo(values, position);
            position += part.Count;
        }

        return values;
    }
}
