namespace DcDsl.Orleans;

/// <summary>One shard of one sharded problem. Its key is the shard's number and the problem's id.</summary>
/// <remarks>The coordinator times its own calls, as loading can take far longer than Orleans would wait.</remarks>
[Alias("DcDsl.Shard")]
internal interface IShardGrain : IGrainWithIntegerCompoundKey
{
    private const string Long = "1.00:00:00";

    /// <summary>Loads the rows, unless it has them.</summary>
    [Alias(nameof(Load)), ResponseTimeout(Long)]
    Task<Loaded> Load(LoadOrder order);

    [Alias(nameof(Run)), ResponseTimeout(Long)]
    Task<Reply> Run(Round round);

    /// <summary>Lets go of the rows.</summary>
    [Alias(nameof(Unload))]
    Task Unload();
}
