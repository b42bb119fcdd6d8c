using System.Globalization;
using Cluster;

namespace DcDsl.Orleans.Worker;

internal static class WorkerProgram
{
    /// <summary>Offers every case on one thread, to the coordinator whose port is the last argument.</summary>
    public static Task Main(string[] args) =>
        LocalCluster.ServeAsync(int.Parse(args[^1], CultureInfo.InvariantCulture), silo =>
        {
            foreach (Case offered in Case.All)
            {
                silo.AddShards(offered.Name, offered.Load, threads: 1);
            }
        });
}
