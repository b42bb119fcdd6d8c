using Cluster;
using DcDsl.Orleans.Worker;

// Each cluster is several processes, and a starved one would be taken for lost.
[assembly: CollectionBehavior(DisableTestParallelization = true)]
[assembly: AssemblyFixture(typeof(DcDsl.Orleans.Tests.ThreeWorkers))]

namespace DcDsl.Orleans.Tests;

/// <summary>A cluster that the tests share, and do not harm.</summary>
public sealed class ThreeWorkers : IAsyncLifetime
{
    /// <summary>In milliseconds: far more than any test takes.</summary>
    public const int Limit = 180_000;

    public static CancellationToken Token => TestContext.Current.CancellationToken;

    internal LocalCluster Cluster { get; private set; } = null!;

    public async ValueTask InitializeAsync() => Cluster = await LocalCluster.StartAsync(3);

    public ValueTask DisposeAsync() => Cluster.DisposeAsync();

    internal static Task<ShardedProblem> Spread(LocalCluster cluster, string name, Problem? form = null) =>
        cluster.Shards.SpreadAsync(form ?? Case.Named(name).Form(), name, Case.Shards, null, Token);

    /// <summary>Solves a case from zeros.</summary>
    internal static async Task<(SolveResult Result, double[] X)> Solve(
        LocalCluster cluster, string name, Action<SolveProgress>? observer = null)
    {
        Problem form = Case.Named(name).Form();
        await using ShardedProblem problem = await Spread(cluster, name, form);
        problem.TrimmedRows = name == "trimmed" ? 900 : null;
        double[] x = new double[form.Unknowns];
        return (await problem.SolveAsync(x, new() { Observer = observer }, Token), x);
    }

    internal Task<ShardedProblem> Spread(string name, Problem? form = null) => Spread(Cluster, name, form);
}
