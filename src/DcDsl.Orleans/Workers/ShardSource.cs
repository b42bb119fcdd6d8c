namespace DcDsl.Orleans;

/// <summary>How a worker loads the shards of one name, and how many of them it works on at once.</summary>
internal sealed class ShardSource(string name, Func<int, int, Problem> load, int threads) : IDisposable
{
    private readonly SemaphoreSlim _turns = new(threads);

    public string Name => name;

    public Problem Load(int shard, int shards) =>
        load(shard, shards) ?? throw new InvalidOperationException("The loader returned null.");

    /// <summary>Does long work away from the scheduler of Orleans, which has to go on answering probes.</summary>
    public async Task<T> Work<T>(Func<T> work)
    {
        await _turns.WaitAsync();
        try
        {
            return await Task.Run(work);
        }
        finally
        {
            _turns.Release();
        }
    }

    public void Dispose() => _turns.Dispose();
}
