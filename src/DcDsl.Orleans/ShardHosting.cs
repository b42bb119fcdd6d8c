using System.Net;
using System.Net.Sockets;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.DependencyInjection.Extensions;
using Orleans.Configuration;

namespace DcDsl.Orleans;

/// <summary>Makes a host a worker or a coordinator.</summary>
public static class ShardHosting
{
    private const int UsualPort = 11111;

    // On one machine nothing is lost on the way, so a worker is given up after three of these, not of five seconds.
    private static readonly TimeSpan LoopbackProbe = TimeSpan.FromSeconds(2);

    /// <summary>Makes a silo a worker. Every worker has to offer the same names.</summary>
    /// <param name="silo">The silo.</param>
    /// <param name="source">The name by which a coordinator asks for these rows.</param>
    /// <param name="load">
    /// Given a shard's number and the number of shards, makes a new problem on that shard's rows. It must give the same
    /// rows each time, on any worker.
    /// </param>
    /// <param name="threads">How many shards it loads or works on at once. The default is its processors.</param>
    public static ISiloBuilder AddShards(
        this ISiloBuilder silo, string source, Func<int, int, Problem> load, int? threads = null)
    {
        ArgumentNullException.ThrowIfNull(silo);
        ArgumentException.ThrowIfNullOrEmpty(source);
        ArgumentNullException.ThrowIfNull(load);
        int turns = Require.AtLeast(threads ?? Environment.ProcessorCount, 1, nameof(threads));
        silo.Services.AddSingleton(_ => new ShardSource(source, load, turns));
        return silo;
    }

    /// <summary>Adds a <see cref="ShardCluster"/> to a silo. It holds no shards, unless it also offers some.</summary>
    public static ISiloBuilder AddCoordinator(this ISiloBuilder silo)
    {
        ArgumentNullException.ThrowIfNull(silo);
        IServiceCollection services = AddCluster(silo.Services);
        services.PostConfigure<GrainTypeOptions>(options =>
        {
            if (!services.Any(service => service.ServiceType == typeof(ShardSource)))
            {
                options.Classes.Remove(typeof(ShardGrain));
            }
        });
        return silo;
    }

    /// <summary>Adds a <see cref="ShardCluster"/> to a client.</summary>
    public static IClientBuilder AddCoordinator(this IClientBuilder client)
    {
        ArgumentNullException.ThrowIfNull(client);
        AddCluster(client.Services);
        return client;
    }

    /// <summary>Adds a coordinator that starts a cluster on this machine. It listens on loopback only.</summary>
    public static ISiloBuilder UseLoopbackCoordinator(this ISiloBuilder silo, int port = UsualPort) =>
        Loopback(silo.AddCoordinator(), port, port);

    /// <summary>Joins the cluster of a coordinator on this machine. It listens on a free loopback port.</summary>
    public static ISiloBuilder UseLoopbackWorker(this ISiloBuilder silo, int coordinatorPort = UsualPort)
    {
        ArgumentNullException.ThrowIfNull(silo);
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return Loopback(silo, ((IPEndPoint)probe.LocalEndpoint).Port, coordinatorPort);
    }

    private static ISiloBuilder Loopback(ISiloBuilder silo, int port, int coordinatorPort)
    {
        ArgumentOutOfRangeException.ThrowIfNegativeOrZero(coordinatorPort);
        return silo.UseLocalhostClustering(port, gatewayPort: 0, new IPEndPoint(IPAddress.Loopback, coordinatorPort))
            .Configure<ClusterMembershipOptions>(options => options.ProbeTimeout = LoopbackProbe);
    }

    private static IServiceCollection AddCluster(IServiceCollection services)
    {
        services.TryAddSingleton(provider => new ShardCluster(
            provider.GetRequiredService<IGrainFactory>(), provider.GetRequiredService<IClusterManifestProvider>()));
        return services;
    }
}
