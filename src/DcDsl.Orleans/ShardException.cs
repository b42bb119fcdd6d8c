namespace DcDsl.Orleans;

/// <summary>A shard could not load, came back with other data, or was not heard from. No partial sum is used.</summary>
public sealed class ShardException : Exception
{
    internal ShardException(int shard, string message, Exception? inner)
        : base(message, inner) => Shard = shard;

    /// <summary>Its number, from 0.</summary>
    public int Shard { get; }
}
