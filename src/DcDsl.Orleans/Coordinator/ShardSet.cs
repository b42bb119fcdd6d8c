using System.Diagnostics;
using Orleans.Runtime.Placement;

namespace DcDsl.Orleans;

/// <summary>The grains of one sharded problem, and calls to all of them that outlast the loss of a worker.</summary>
internal sealed class ShardSet(ShardCluster cluster, LoadOrder order)
{
    // Between tries, while the cluster finds out that a worker has gone.
    private static readonly TimeSpan Pause = TimeSpan.FromSeconds(0.2);

    private readonly IShardGrain[] _grains = Name(cluster, order.Shards, Guid.NewGuid());

    public LoadOrder Order => order;

    /// <summary>What each shard held when it was first loaded.</summary>
    public Loaded[] Loaded { get; private set; } = [];

    public IShardGrain Grain(int shard) => _grains[shard];

    public TermRows[] RowsOf(int term) => Array.ConvertAll(Loaded, shard => shard.Terms[term]);

    public ShardException Failed(int shard, string cause, Exception? inner = null) =>
        new(shard, FormattableString.Invariant($"Shard {shard} of '{order.Source}' failed: {cause}"), inner);

    public async Task LoadAll(CancellationToken cancellation) =>
        Loaded = await OnAll(Load, cancellation).ConfigureAwait(false);

    public async Task<Loaded?> Load(int shard, CancellationToken stop)
    {
        Loaded loaded = await Grain(shard).Load(order).WaitAsync(stop).ConfigureAwait(false);
        return loaded.Failure is { } failure ? throw Failed(shard, failure) : loaded;
    }

    /// <summary>Lets go of the rows. A grain that cannot be reached does so itself, once it has been idle.</summary>
    public async Task Unload(TimeSpan patience) => await ((Task)Task.WhenAll(_grains.Select(grain => grain.Unload())))
        .WaitAsync(patience).ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);

    /// <summary>Calls every shard until it answers with more than null. The first to fail for good ends all.</summary>
    public async Task<T[]> OnAll<T>(Func<int, CancellationToken, Task<T?>> call, CancellationToken cancellation)
        where T : class
    {
        using var stop = CancellationTokenSource.CreateLinkedTokenSource(cancellation);
        stop.CancelAfter(cluster.Patience);
        long began = Stopwatch.GetTimestamp();
        return await Task.WhenAll(Enumerable.Range(0, order.Shards).Select(Persist)).ConfigureAwait(false);

        async Task<T> Persist(int shard)
        {
            for ((Exception? last, bool isFirst) = (null, true); ; isFirst = false)
            {
                try
                {
                    await Task.Delay(isFirst ? TimeSpan.Zero : Pause, stop.Token).ConfigureAwait(false);
                    Suggest(shard, isWanted: !isFirst || Loaded is []);
                    if (await call(shard, stop.Token).ConfigureAwait(false) is { } answer)
                    {
                        return answer;
                    }
                }
                catch (ShardException)
                {
                    await stop.CancelAsync().ConfigureAwait(false);
                    throw;
                }
                catch (Exception) when (stop.IsCancellationRequested)
                {
                    bool isLate = !cancellation.IsCancellationRequested
                        && Stopwatch.GetElapsedTime(began) + Pause >= cluster.Patience;
                    throw isLate
                        ? Failed(shard, $"no worker has answered for it within {cluster.Patience}.", last)
                        : new OperationCanceledException(cancellation);
                }
                catch (Exception lost)
                {
                    last = lost;
                }
            }
        }
    }

    private static IShardGrain[] Name(ShardCluster cluster, int shards, Guid id) =>
        [.. Enumerable.Range(0, shards).Select(shard => cluster.Grains.GetGrain<IShardGrain>(shard, $"{id:N}"))];

    /// <summary>Orleans places by load, which is unknown while all shards start at once, so it gets a hint.</summary>
    private void Suggest(int shard, bool isWanted)
    {
        if (isWanted && cluster.WorkerAddresses() is [_, ..] workers)
        {
            RequestContext.Set(IPlacementDirector.PlacementHintKey, workers[shard % workers.Length]);
        }
    }
}
