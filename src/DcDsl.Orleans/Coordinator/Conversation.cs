namespace DcDsl.Orleans;

/// <summary>
/// The commands of one call. They wait until one needs an answer, and are then sent together. All are kept: a shard
/// that has been loaded again runs them from the first, and so comes to the very state that was lost.
/// </summary>
internal sealed class Conversation(ShardSet shards, CancellationToken abandonment)
{
    // So many commands keep a message under a few megabytes.
    private const int ReplayedCommands = 256;

    private readonly Guid _call = Guid.NewGuid();
    private readonly List<Command> _log = [];
    private int _sent;

    public Traffic Traffic { get; private set; }

    public void Add(Command command) => _log.Add(command);

    /// <summary>Every shard's answer to the last command. It waits for them all, or throws.</summary>
    public double[][] Exchange()
    {
        Command[] waiting = [.. _log[_sent..]];
        double[][] answers =
            shards.OnAll((shard, stop) => Exchange(shard, waiting, stop), abandonment).GetAwaiter().GetResult();
        long numbers = (answers.Length * waiting.Sum(command => 1L + command.Numbers.Length))
            + answers.Sum(answer => (long)answer.Length);
        (_sent, Traffic) = (_log.Count, new(Traffic.Rounds + 1, Traffic.Bytes + (sizeof(double) * numbers)));
        return answers;
    }

    private async Task<double[]?> Exchange(int shard, Command[] waiting, CancellationToken stop)
    {
        if (await Run(shard, _sent, waiting, stop).ConfigureAwait(false) is { } answer)
        {
            return answer;
        }

        await shards.Load(shard, stop).ConfigureAwait(false);
        (double[]? last, int position) = (null, 0);
        foreach (Command[] commands in _log.Chunk(ReplayedCommands))
        {
            if ((last = await Run(shard, position, commands, stop).ConfigureAwait(false)) is null)
            {
                break;
            }

            position += commands.Length;
        }

        return last;
    }

    private async Task<double[]?> Run(int shard, int position, Command[] commands, CancellationToken stop)
    {
        Round round = new(_call, position, shards.Loaded[shard].Fingerprint, commands);
        Reply reply = await shards.Grain(shard).Run(round).WaitAsync(stop).ConfigureAwait(false);
        return reply.Failure is { } failure ? throw shards.Failed(shard, failure) : reply.Numbers;
    }
}
