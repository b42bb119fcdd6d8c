// Starts worker processes, fits a trimmed regression of rows that only they hold, and checks it in one process.
using System.CommandLine;
using System.Text.Json;
using Cluster;
using DcDsl;
using DcDsl.Orleans;

const int Shards = 12, FewestRows = 10 * Shards, MostRows = 50_000_000;
Option<int> workers = new("--workers") { Description = "Worker processes.", DefaultValueFactory = _ => 3 };
Option<int> rows = new("--rows") { Description = "Simulated rows, in all.", DefaultValueFactory = _ => 200_000 };
Option<bool> killOne = new("--kill-one") { Description = "Kills a worker in the middle of the solve." };
Option<bool> json = new("--json") { Description = "Prints JSON." };
Option<int?> join = new("--join") { Hidden = true };
RootCommand command = new("Fits a trimmed regression on a cluster of this machine's processes.")
{
    workers, rows, killOne, json, join,
};
command.SetAction(async parsed =>
{
    (int count, int length, bool kills) = (parsed.GetValue(workers), parsed.GetValue(rows), parsed.GetValue(killOne));
    string? objection = count is < 1 or > Shards ? $"--workers must be from 1 to {Shards}, the number of shards."
        : length is < FewestRows or > MostRows ? $"--rows must be from {FewestRows} to {MostRows}."
        : kills && count < 2 ? "--kill-one needs a second worker to take over."
        : null;
    if (objection is not null)
    {
        Console.Error.WriteLine(objection);
        return 2;
    }

    if (parsed.GetValue(join) is { } port)
    {
        await LocalCluster.ServeAsync(
            port, silo => silo.AddShards("sales", (shard, shards) => Sales.Load(length, shards, shard)));
        return 0;
    }

    return await Fit(count, length, kills, parsed.GetValue(json));
});
return await command.Parse(args).InvokeAsync(new() { ProcessTerminationTimeout = null });

static async Task<int> Fit(int workers, int rows, bool killsOne, bool printsJson)
{
    int outliers = (rows + 9) / 10;
    double[] x = new double[Sales.Features + 1];
    SolveResult result;
    Traffic traffic;
    await using (LocalCluster cluster = await LocalCluster.StartAsync(workers, "--rows", $"{rows}", "--join"))
    {
        // The coordinator's problem gives the form alone, so one row is enough.
        Sales form = Sales.Load(rows: 1, shards: 1, first: 0);
        await using ShardedProblem problem = await cluster.Shards.SpreadAsync(form, "sales", Shards);
        problem.TrimmedRows = outliers;
        result = await problem.SolveAsync(x, new() { Observer = Watch });
        traffic = problem.Traffic;

        void Watch(SolveProgress progress)
        {
            if (killsOne && progress.Iteration == 3)
            {
                cluster.Workers[0].Kill();
            }
        }
    }

    Sales whole = Sales.Load(rows, Shards, first: 0, count: Shards);
    whole.Penalty = new TrimmedL1(outliers);
    Dictionary<string, object> report = new()
    {
        ["status"] = JsonNamingPolicy.CamelCase.ConvertName($"{result.Status}"),
        ["objective"] = result.Objective,
        ["singleProcessObjective"] = whole.Solve(new double[x.Length]).Objective,
        ["iterations"] = result.Iterations,
        ["bytesPerIteration"] = traffic.Bytes / Math.Max(result.Iterations, 1),
    };
    Console.WriteLine(printsJson
        ? JsonSerializer.Serialize(report)
        : string.Join(Environment.NewLine, report.Select(entry => $"{entry.Key}: {entry.Value}")));
    return result.Status == SolveStatus.Converged ? 0 : 1;
}
