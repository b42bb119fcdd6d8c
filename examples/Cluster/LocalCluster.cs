using System.Diagnostics;
using System.Net;
using System.Net.Sockets;
using DcDsl.Orleans;
using Microsoft.Extensions.DependencyInjection;
using Microsoft.Extensions.Hosting;

namespace Cluster;

/// <summary>A coordinator in this process, and workers that are further processes of this program.</summary>
internal sealed class LocalCluster : IAsyncDisposable
{
    private static readonly TimeSpan LongestStart = TimeSpan.FromMinutes(2);

    private readonly List<Process> _workers = [];
    private readonly IHost _host;

    private LocalCluster(int port) => (Port, _host) = (port, Build(silo => silo.UseLoopbackCoordinator(port)));

    public int Port { get; }

    public ShardCluster Shards => _host.Services.GetRequiredService<ShardCluster>();

    public IReadOnlyList<Process> Workers => _workers;

    /// <summary>Starts the workers with the arguments, followed by the coordinator's port.</summary>
    public static async Task<LocalCluster> StartAsync(int workers, params string[] arguments)
    {
        var cluster = new LocalCluster(FreePort());
        try
        {
            using var limit = new CancellationTokenSource(LongestStart);
            await cluster._host.StartAsync(limit.Token);
            for (int k = 0; k < workers; k++)
            {
                string[] command = [typeof(LocalCluster).Assembly.Location, .. arguments, $"{cluster.Port}"];
                ProcessStartInfo start = new("dotnet", command) { RedirectStandardInput = true };
                cluster._workers.Add(Process.Start(start)!);
            }

            await cluster.Shards.WaitForWorkersAsync(workers, limit.Token);
            return cluster;
        }
        catch
        {
            await cluster.DisposeAsync();
            throw;
        }
    }

    /// <summary>Is a worker until its input closes, as it does however the coordinator ends.</summary>
    public static async Task ServeAsync(int port, Action<ISiloBuilder> addShards)
    {
        IHost host = Build(silo => addShards(silo.UseLoopbackWorker(port)));
        Task closed = Task.Factory.StartNew(Console.In.ReadToEnd, TaskCreationOptions.LongRunning);
        await await Task.WhenAny(host.StartAsync(), closed);
        await closed;
    }

    public async ValueTask DisposeAsync()
    {
        foreach (Process worker in _workers)
        {
            worker.Kill();
            await worker.WaitForExitAsync();
            worker.Dispose();
        }

        // Nobody is left to take leave of.
        await _host.StopAsync(new CancellationToken(canceled: true))
            .ConfigureAwait(ConfigureAwaitOptions.SuppressThrowing);
        _host.Dispose();
    }

    private static IHost Build(Action<ISiloBuilder> configure) =>
        new HostBuilder().UseOrleans(configure).ConfigureServices(services => services
            .AddSingleton<IHostLifetime, Unattended>()).Build();

    private static int FreePort()
    {
        using var probe = new TcpListener(IPAddress.Loopback, 0);
        probe.Start();
        return ((IPEndPoint)probe.LocalEndpoint).Port;
    }

    /// <summary>Leaves Ctrl-C to end the program, which the usual lifetime would catch.</summary>
    private sealed class Unattended : IHostLifetime
    {
        public Task WaitForStartAsync(CancellationToken cancellationToken) => Task.CompletedTask;

        public Task StopAsync(CancellationToken cancellationToken) => Task.CompletedTask;
    }
}
