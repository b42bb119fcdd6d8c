namespace DcDsl.Cli.Tables;

/// <summary>A list that grows by whole blocks, so that a large one is never copied or left half empty.</summary>
internal sealed class BlockList<T>
    where T : unmanaged
{
    private const int LargestBlock = 1 << 20;

    private readonly List<T[]> full = [];
    private T[] block = new T[256];
    private int used;

    public int Count { get; private set; }

    public void Add(T value)
    {
        if (used == block.Length)
        {
            full.Add(block);
            block = GC.AllocateUninitializedArray<T>(Math.Min(2 * used, LargestBlock));
            used = 0;
        }

        block[used++] = value;
        Count++;
    }

    /// <summary>Moves the values into one array, and leaves the list empty.</summary>
    public T[] Take()
    {
        T[] values = GC.AllocateUninitializedArray<T>(Count);
        int position = 0;
        foreach (T[] part in full)
        {
            part.CopyTo(values, position);
            position += part.Length;
        }

        block.AsSpan(0, used).CopyTo(values.AsSpan(position));
        full.Clear();
        (used, Count) = (0, 0);
        if (values.Length > 8 * LargestBlock)
        {
            // The values are about to be copied into a matrix; with the blocks gone there are two copies, not three.
            GC.Collect(GC.MaxGeneration, GCCollectionMode.Aggressive, blocking: true, compacting: true);
        }

        return values;
    }
}
