using System.Runtime.CompilerServices;
using System.Runtime.ExceptionServices;
using DcDsl.CompilerServices;

namespace DcDsl.Numerics;

/// <summary>
/// Shares long loops among threads. Blocks are fixed and summed in order, so that the number of threads never
/// changes a result.
/// </summary>
internal sealed class Team
{
    /// <summary>The entries in one block.</summary>
    public const int Block = 8192;

    private const int FewestSharedBlocks = 8;

    public int Threads { get; set; } = 1;

    /// <summary>Runs a loop over [0, length).</summary>
    [MethodImpl(Compile.Inline)]
    public Totals Run<TLoop>(in TLoop loop, int length)
        where TLoop : struct, ILoop =>
        length <= Block ? Simd.Run(in loop, 0, length) : Run(new Blocks<TLoop>(loop, length), Count(length, Block));

    /// <summary>Runs independent jobs and sums their totals.</summary>
    public Totals Run<TJobs>(in TJobs jobs, int count, int fewestShared = FewestSharedBlocks)
        where TJobs : struct, IJobs
    {
        if (Threads > 1 && count >= fewestShared)
        {
            return Share(jobs, count);
        }

        Totals totals = default;
        for (int job = 0; job < count; job++)
        {
            totals += Unsafe.AsRef(in jobs).Run(job);
        }

        return totals;
    }

    /// <summary>Runs workers side by side. The first exception of one is thrown as it is, and not wrapped.</summary>
    public static void RunWorkers(int workers, Action<int> work)
    {
        try
        {
            Parallel.For(0, workers, work);
        }
        catch (AggregateException failure)
        {
            ExceptionDispatchInfo.Throw(failure.InnerExceptions[0]);
        }
    }

    /// <summary>How many pieces of a size cover a length.</summary>
    public static int Count(int length, int size) => (int)(((long)length + size - 1) / size);

    private Totals Share<TJobs>(TJobs jobs, int count)
        where TJobs : struct, IJobs
    {
        var parts = new Totals[count];
        int threads = Math.Min(Threads, count);
        Parallel.For(0, threads, thread =>
        {
            int end = (int)((thread + 1L) * count / threads);
            for (int job = (int)((long)thread * count / threads); job < end; job++)
            {
                parts[job] = jobs.Run(job);
            }
        });

        Totals totals = default;
        foreach (Totals part in parts)
        {
            totals += part;
        }

        return totals;
    }

    private readonly struct Blocks<TLoop>(TLoop loop, int length) : IJobs
        where TLoop : struct, ILoop
    {
        public Totals Run(int job) => Simd.Run(in loop, job * Block, Math.Min(length, (job + 1) * Block));
    }
}

/// <summary>Numbered pieces of work that write to separate memory.</summary>
internal interface IJobs
{
    Totals Run(int job);
}
