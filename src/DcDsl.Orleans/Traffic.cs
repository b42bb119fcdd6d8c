namespace DcDsl.Orleans;

/// <summary>What a call has exchanged with the shards.</summary>
/// <param name="Rounds">How often the coordinator waited for all of them.</param>
/// <param name="Bytes">Eight for each command and each number, both ways, without the framing of Orleans.</param>
public readonly record struct Traffic(long Rounds, long Bytes);
