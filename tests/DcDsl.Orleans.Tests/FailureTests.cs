using System.Net;
using System.Net.NetworkInformation;
using Cluster;
using DcDsl.Models;
using DcDsl.Orleans.Worker;
using static DcDsl.Orleans.Tests.ThreeWorkers;

namespace DcDsl.Orleans.Tests;

/// <summary>Lost workers, bad shards, and what is refused.</summary>
public class FailureTests(ThreeWorkers workers)
{
    [Fact(Timeout = Limit)]
    public async Task NeitherTheNumberOfWorkersNorALostOneChangesABit()
    {
        (SolveResult expected, double[] answer) = await Solve(workers.Cluster, "trimmed");
        await using LocalCluster cluster = await LocalCluster.StartAsync(2);
        await using ShardedProblem changing = await Spread(cluster, "changing");
        Assert.Equal(answer, (await Solve(cluster, "trimmed")).X);

        (SolveResult result, double[] x) = await Solve(
            cluster, "trimmed", step => (step.Iteration == 4 ? cluster.Workers[0] : null)?.Kill());

        Assert.True(cluster.Workers[0].HasExited);
        Assert.Equal(expected, result);
        Assert.Equal(answer, x);
        Assert.Equal(answer, (await Solve(cluster, "trimmed")).X);

        // Those rows depend on the process that loads them.
        double[] start = new double[9];
        for (int attempt = 0; attempt < 2; attempt++)
        {
            var changed = await Assert.ThrowsAsync<ShardException>(() => changing.SolveAsync(start, null, Token));
            Assert.StartsWith($"Shard {changed.Shard} of 'changing' failed: it was loaded again", changed.Message);
        }

        await using ShardedProblem orphan = await Spread(cluster, "l1");
        cluster.Shards.Patience = TimeSpan.FromSeconds(2);
        cluster.Workers[1].Kill();
        var silence = await Assert.ThrowsAsync<ShardException>(() => orphan.SolveAsync(start, null, Token));
        Assert.Contains("no worker has answered", silence.Message);
        Assert.Equal(new double[9], start);
    }

    [Fact(Timeout = Limit)]
    public async Task AShardThatCannotLoadIsNamed()
    {
        var failure = await Assert.ThrowsAsync<ShardException>(() => workers.Spread("missing"));

        Assert.Equal(4, failure.Shard);
        Assert.Matches("^Shard 4 of 'missing' .* No such file", failure.Message);
    }

    [Theory(Timeout = Limit)]
    [InlineData("nowhere", "offers no shards named 'nowhere'")]
    [InlineData("lasso", "with 81 unknowns")]
    [InlineData("capped", "DcDsl.CappedL1")]
    public async Task WorkersThatHaveSomethingElseSaySo(string source, string cause)
    {
        var failure = await Assert.ThrowsAsync<ShardException>(() => workers.Spread(source, Case.Named("l1").Form()));

        Assert.Contains(cause, failure.Message);
    }

    [Fact(Timeout = Limit)]
    public async Task WhatCannotBeSpreadIsRefusedByName()
    {
        var matrix = new DenseMatrix(2, 1, [1, 2]);
        (Problem Problem, string Cause)[] cases =
        [
            (new RegressionProblem<LargestL1, L1>(matrix, [1, 2], new(1), new()), "Loss cannot be spread: LargestL1"),
            (new Offsets([1], [2]), "Miss cannot be spread: its residuals are vectors"),
            (new TrendProblem<Squared, L1>([1, 2, 3], 1, new(), new()), "No term has rows"),
            (new RegressionProblem<L1, L1>(new DenseMatrix(1, 3000, new double[3000]), [1], new(), new()),
                "at most 2048"),
        ];

        await Assert.AllAsync(cases, async each => Assert.Contains(
            each.Cause,
            (await Assert.ThrowsAsync<NotSupportedException>(() => workers.Spread("nowhere", each.Problem))).Message));
    }

    [Fact(Timeout = Limit)]
    public async Task ATermThatIsTheSameInEveryShardHasToBeNamed()
    {
        Problem form = Case.Named("l1").Form();
        var refusal = await Assert.ThrowsAsync<ArgumentException>(() => workers.Spread("repeated"));
        await using ShardedProblem named =
            await workers.Cluster.Shards.SpreadAsync(form, "repeated", 5, ["Loss"], Token);

        Assert.StartsWith("Loss has the same rows in every shard", refusal.Message);
        Assert.Equal(10, named.Rows);
        Assert.Equal(5 * form.Objective(new double[9]), await named.ObjectiveAsync(new double[9], Token), 1e-12);
    }

    [Fact(Timeout = Limit)]
    public async Task BadArgumentsAreRefused()
    {
        ShardedProblem problem = await workers.Spread("trimmed");
        problem.TrimmedRows = 6000;

        var tooMany = await Assert.ThrowsAnyAsync<ArgumentException>(
            () => problem.SolveAsync(new double[9], null, Token));
        Assert.Contains("in all the shards, 6000", tooMany.Message);
        await Assert.ThrowsAnyAsync<ArgumentException>(() => problem.SolveAsync(new double[8], null, Token));
        await Assert.ThrowsAsync<ArgumentException>(
            () => workers.Cluster.Shards.SpreadAsync(Case.Named("l1").Form(), "l1", 2, ["Los"], Token));
        await problem.DisposeAsync();
        await Assert.ThrowsAsync<ObjectDisposedException>(() => problem.ObjectiveAsync(new double[9], Token));
    }

    [Fact]
    public void TheDefaultClusterListensOnLoopbackOnly() => Assert.Equal(
        [IPAddress.Loopback],
        IPGlobalProperties.GetIPGlobalProperties().GetActiveTcpListeners()
            .Where(listener => listener.Port == workers.Cluster.Port).Select(listener => listener.Address));
}

[DcProblem]
internal sealed partial class Offsets
{
    [CurveMap(Parameters = 2), L1]
    private static (double, double) Miss(ReadOnlySpan<double> p, double x, double y) => (p[0] - x, p[1] - y);
}
